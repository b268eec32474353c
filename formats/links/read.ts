// Reads the links of one file, and resolves them to paths within the input.
import { excerpt } from '../../lib/errors.ts';
import type { Values } from '../../lib/options.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { Task } from '../../lib/task/program.ts';
import { MIB } from '../../lib/units.ts';
import { discard } from '../input/chunks.ts';
import type { Listener } from '../input/format.ts';
import { damageHandler } from '../input/read-text.ts';
import { type Recognised, recognisePiece, textOf } from '../input/text.ts';
import { HTML_SUFFIX } from '../known/documents.ts';
import { MARKDOWN_SUFFIX } from '../markdown/title.ts';
import { stringsOf } from '../readers/markup/strings.ts';
import { HtmlLinks, type LinkSink } from './html.ts';
import { copyOf, MarkdownLinks } from './markdown.ts';
import type { linkOptions } from './options.ts';
import { Site } from './site.ts';

/** Of the links that wait for the end of their page, which rids them of repeats and lets a late `base` count. */
const MOST_HELD_LENGTH = MIB;

function kindOf({ format, head, sniffed }: Recognised): 'html' | 'markdown' | undefined {
  if (sniffed.kind === 'binary' || (format && !format.isText)) return undefined;
  if (MARKDOWN_SUFFIX.test(head.suffix)) return 'markdown';
  return (format ? format.name === 'HTML' : HTML_SUFFIX.test(head.suffix)) ? 'html' : undefined;
}

class PageLinks implements LinkSink {
  private readonly held = new Set<string>();
  private heldLength = 0;
  private readonly own: URL;
  private declaredBase: URL | undefined;

  constructor(
    private readonly site: Site,
    private readonly file: Piece['file'],
    private readonly listener: Listener,
    private readonly onPath: (path: string) => void,
  ) {
    this.own = site.urlOf(file.id);
  }

  link(address: string): void {
    const [place] = address.split('#', 1);
    if (this.held.has(place)) return;
    this.held.add(copyOf(place));
    this.heldLength += place.length;
    if (this.heldLength > MOST_HELD_LENGTH) this.flush();
  }

  base(address: string): void {
    if (this.declaredBase) return;
    this.declaredBase = this.site.resolve(address, this.own) ?? this.own;
    if (this.declaredBase.host === this.own.host || this.site.pathOf(this.declaredBase)) return;
    this.listener.warn(
      `${this.file.path} has the base ${excerpt(address)}, so its links lead outside. If the input is that site, pass --site`,
    );
  }

  flush(): void {
    for (const address of this.held) {
      const url = this.site.resolve(address, this.declaredBase ?? this.own);
      const path = url && this.site.pathOf(url);
      if (path) this.onPath(path);
      else this.listener.count('outside links');
    }
    this.held.clear();
    this.heldLength = 0;
  }
}

/** Returns whether the file is a page: HTML or Markdown. A path may come more than once. */
export async function readLinks(
  piece: Piece,
  { reporter, memoryBytes }: Task,
  options: Values<typeof linkOptions>,
  onPath: (path: string) => void,
): Promise<boolean> {
  const opening = { wants: 'lines', encoding: options.encoding, onDamage: damageHandler(options, reporter) } as const;
  const recognised = await recognisePiece(piece, opening);
  const kind = kindOf(recognised);
  const text = kind && (await textOf(piece, recognised, reporter, opening));
  if (!text) {
    await discard(recognised.chunks);
    return false;
  }
  const links = new PageLinks(new Site(options.site), piece.file, reporter, onPath);
  const finder = kind === 'html' ? new HtmlLinks(links) : new MarkdownLinks(links, memoryBytes / 2);
  for await (const source of stringsOf(text.chunks)) {
    finder.write(source);
    finder.refuseEndlessToken(piece.file.path);
  }
  finder.end();
  links.flush();
  return true;
}
