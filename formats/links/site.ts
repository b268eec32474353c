// Where links lead. A path is a place within the input's top folder: it starts with a slash, and is decoded and in NFC.
import { HTML_SUFFIX } from '../known/documents.ts';
import { MARKDOWN_SUFFIX } from '../markdown/title.ts';

/** Stand in for what --site does not say. Under a folder of its own, a link that leaves the input can be told. */
const NO_HOST = 'http://site.invalid';
const NO_FOLDER = '/%00top';

function decoded(path: string): string {
  const text = path.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
  return text.normalize('NFC');
}

const hostOf = ({ host }: URL) => host.replace(/^www\./, '');

export class Site {
  private readonly top: URL;
  private readonly topPath: string;

  constructor(private readonly address?: string) {
    this.top = new URL(address ?? NO_FOLDER, NO_HOST);
    this.top.pathname = this.top.pathname.replace(/(\/index\.html?|\/)?$/, '/');
    this.topPath = decoded(this.top.pathname);
  }

  urlOf(id: string): URL {
    return new URL(`./${id.split('/').map(encodeURIComponent).join('/')}`, this.top);
  }

  /** Undefined for an address that a browser could not follow either. */
  resolve(link: string, base: URL): URL | undefined {
    const isFromTop = this.address === undefined && base.host === this.top.host && /^\s*[/\\](?![/\\])/.test(link);
    try {
      return new URL(isFromTop ? NO_FOLDER + link.trimStart() : link, base);
    } catch {
      return undefined;
    }
  }

  /** Undefined for a place outside the input. */
  pathOf(url: URL): string | undefined {
    if (!/^https?:$/.test(url.protocol) || hostOf(url) !== hostOf(this.top)) return undefined;
    const path = decoded(url.pathname).replace(/\/{2,}/g, '/');
    return `${path}/`.startsWith(this.topPath) ? path.slice(this.topPath.length - 1) || '/' : undefined;
  }
}

/** Why a file answers to a path. Where several files do, the first reason wins. */
const [OWN_NAME, STORED_NAME, INDEX, README, PAGE_NAME] = [0, 1, 2, 4, 6];

/** The paths under which web servers and site generators offer a file, each with a digit: the lowest wins. */
export function pathsOf(id: string, isPage: boolean): Map<string, number> {
  const paths = new Map<string, number>();
  const offer = (path: string, order: number) => path === '' || paths.has(path) || paths.set(path, order);
  const own = `/${id}`.normalize('NFC');
  const unpacked = own.replace(/\.(gz|bz2|zstd?|xz)$/i, '');
  offer(own, OWN_NAME);
  offer(unpacked, STORED_NAME);
  // Some crawlers leave the percent-encoding in the names of their files.
  offer(decoded(unpacked), STORED_NAME);

  const [, folder, name, suffix = ''] = /^(.*)\/([^/]+)\.([^./]+)$/s.exec(unpacked) ?? [];
  const isMarkdown = MARKDOWN_SUFFIX.test(suffix.toLowerCase());
  if (!isPage || !(isMarkdown || HTML_SUFFIX.test(suffix.toLowerCase()))) return paths;
  const afterHtml = isMarkdown ? 1 : 0;
  if (isMarkdown) offer(`${folder}/${name}.html`, INDEX);
  offer(`${folder}/${name}`, PAGE_NAME + afterHtml);
  offer(`${folder}/${name}/`, PAGE_NAME + afterHtml);
  if (/^(_?index|readme)$/i.test(name)) {
    const order = (/readme/i.test(name) ? README : INDEX) + afterHtml;
    for (const ending of isMarkdown ? ['', '/', '/index.html'] : ['', '/']) offer(folder + ending, order);
  }
  return paths;
}
