// A Markdown file's own title: that of its front matter, or else a heading that the text starts with.

export const MARKDOWN_SUFFIX = /^(md|markdown|mdown|mkd|mdx|rmd|qmd)$/;

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n(.*?)\r?\n(?:\1|\.\.\.)[ \t]*(?:\r?\n|$)/s;
/** Blank lines, comments, tags, badges and imports, which often stand above the title. */
const PREAMBLE = /^(?:\s|<!--.*?-->|(?:<(?!h1)|\[?!\[|import\s)[^\n]*)*/is;
const HEADING = /^(?:#{1,6}[ \t]+([^\n]+)|<h1\b[^>]*>(.*?)<\/h1>|([^\n]+)\n(?:=+|-{2,})[ \t]*\r?(?:\n|$))/is;

/** `head` is the start of the file; a few KiB will do. The result is empty if there is no title. */
export function markdownTitle(head: string): string {
  const [matter = '', , fields = ''] = FRONT_MATTER.exec(head) ?? [];
  const named = /^title[ \t]*[:=][ \t]*(\S.*)/im.exec(fields)?.[1].trim();
  if (named && !/^[|>][+-]?$/.test(named)) return named.replace(/^(["'])(.*)\1$/, '$2');
  const [, marked, tagged, underlined] = HEADING.exec(head.slice(matter.length).replace(PREAMBLE, '')) ?? [];
  return withoutMarkup(marked ?? tagged ?? underlined ?? '');
}

function withoutMarkup(heading: string): string {
  return heading
    .replace(/\s+/g, ' ')
    .replace(/( #+| ?\{[#:][^{}]*\}) ?$/, '')
    .replace(/!\[[^[\]]*\](\([^()]*\)|\[[^[\]]*\])/g, '')
    .replace(/\[([^[\]]*)\](\([^()]*\)|\[[^[\]]*\])/g, '$1')
    .replace(/`([^`]*)`|\\([^\w\s])|<\/?[a-z][^<>]*>|(\*{1,3})(\S[^*]*)\3/gi, '$1$2$4')
    .trim();
}
