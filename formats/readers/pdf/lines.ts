// Puts the pieces of text on a page together as lines and paragraphs, in the order in which they were written.

export interface Piece {
  str: string;
  dir: string;
  width: number;
  height: number;
  transform: number[];
}

export interface Line {
  text: string;
  startsParagraph: boolean;
}

/** `start` and `end` are measured in the direction of writing, and `level` across it, so pages may be turned. */
interface Placed {
  text: string;
  start: number;
  end: number;
  level: number;
  size: number;
  runsLeft: boolean;
}

// All in units of the font's size.
const MAX_RISE = 0.6;
const MIN_WORD_GAP = 0.15;
/** What overlaps by more has run over from one cell of a table into the next. */
const MAX_KERNING = 0.8;
const MIN_INDENT = 0.8;
const MAX_LEADING = 2.6;
/** How much wider than the usual step between lines the one between paragraphs is. */
const PARAGRAPH_STEP = 1.15;

/** TeX draws an accent, steps back, and draws the letter under it. */
const ACCENTS: Record<string, string> = {
  '`': '\u0300',
  '´': '\u0301',
  ˆ: '\u0302',
  '˜': '\u0303',
  '¯': '\u0304',
  '˘': '\u0306',
  '˙': '\u0307',
  '¨': '\u0308',
  '˚': '\u030a',
  '˝': '\u030b',
  ˇ: '\u030c',
  '¸': '\u0327',
};

function placed({ str, dir, width, height, transform: [a, b, c, d, x, y] }: Piece): Placed {
  const isVertical = dir === 'ttb';
  const angle = isVertical ? Math.atan2(-d, -c) : Math.atan2(b, a);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const start = x * cos + y * sin;
  const [length, size] = isVertical ? [height, width] : [width, height];
  return {
    text: str,
    start,
    end: start + length,
    level: y * cos - x * sin,
    size: size || Math.hypot(a, b),
    runsLeft: dir === 'rtl',
  };
}

function linesOf(pieces: Piece[]): Placed[] {
  const lines: Placed[] = [];
  let last: Placed | undefined;
  let hasSpace = false;
  for (const piece of pieces) {
    if (piece.str.trim() === '') {
      hasSpace ||= piece.str !== '';
      continue;
    }
    const next = placed(piece);
    const line = lines[lines.length - 1];
    const size = Math.max(next.size, last?.size ?? 0);
    if (!last || Math.abs(next.level - last.level) > MAX_RISE * size) {
      lines.push({ ...next });
    } else if (next.text !== last.text || Math.abs(next.start - last.start) > 0.1 * size) {
      // What is drawn twice in one place is only made bold.
      append(line, last, next, hasSpace);
    }
    last = next;
    hasSpace = false;
  }
  return lines;
}

function append(line: Placed, last: Placed, next: Placed, hasSpace: boolean): void {
  const size = Math.max(next.size, last.size);
  const accent = ACCENTS[last.text.slice(-1)];
  if (accent && next.start < last.end - MIN_WORD_GAP * size && /^\p{L}/u.test(next.text)) {
    const letter = (next.text[0].replace('ı', 'i') + accent).normalize();
    line.text = line.text.slice(0, -1) + letter + next.text.slice(1);
  } else {
    const gap = next.runsLeft ? Math.max(next.start - last.end, last.start - next.end) : next.start - last.end;
    const isApart = gap > MIN_WORD_GAP * size || (!next.runsLeft && gap < -MAX_KERNING * size);
    const isFootnoteMark = next.size < 0.85 * last.size && next.level > last.level + 0.2 * size;
    line.text += hasSpace || isFootnoteMark || isApart ? ` ${next.text}` : next.text;
  }
  if (next.size > line.size) Object.assign(line, { size: next.size, level: next.level });
  line.end = Math.max(line.end, next.end);
}

export function layOut(pieces: Piece[]): Line[] {
  const lines = linesOf(pieces);
  const steps = lines.map((line, at) => (at === 0 ? 0 : (lines[at - 1].level - line.level) / line.size));
  const plausible = steps.filter((step) => step > 0.9 && step < MAX_LEADING).sort((a, b) => a - b);
  const leading = plausible[Math.floor((plausible.length - 1) / 3)] ?? 1.2;
  return lines.map(({ text, start, end, size }, at) => {
    const above = lines[at - 1];
    const startsParagraph =
      steps[at] <= 0 ||
      steps[at] > leading * PARAGRAPH_STEP ||
      Math.abs(above.size - size) > 0.15 * size ||
      (start > above.start + MIN_INDENT * size && above.end < end - size && /[.!?:"”)]$/.test(above.text));
    return { text: text.trim(), startsParagraph };
  });
}
