import type { Section } from './paged-file.ts';

type Numbers = typeof Float64Array | typeof Uint32Array;

/** The stored numbers from one place to another. */
export function readNumbers<Kind extends Numbers>(
  section: Section,
  Kind: Kind,
  from = 0,
  to = section.bytes / Kind.BYTES_PER_ELEMENT,
): InstanceType<Kind> {
  const { buffer, byteOffset } = section.read(from * Kind.BYTES_PER_ELEMENT, to * Kind.BYTES_PER_ELEMENT);
  return new Kind(buffer as ArrayBuffer, byteOffset, to - from) as InstanceType<Kind>;
}

const STRETCH_BITS = 10;

/** Stored numbers, read a stretch at a time when they are first needed. */
export class Column {
  readonly length: number;
  private readonly stretches: (Float64Array | Uint32Array | undefined)[];

  constructor(
    private readonly section: Section,
    private readonly Kind: Numbers,
  ) {
    this.length = section.bytes / Kind.BYTES_PER_ELEMENT;
    this.stretches = new Array(Math.ceil(this.length / (1 << STRETCH_BITS)));
  }

  at(place: number): number {
    const stretch = this.stretches[place >> STRETCH_BITS] ?? this.load(place >> STRETCH_BITS);
    return stretch[place & ((1 << STRETCH_BITS) - 1)];
  }

  private load(stretch: number): Float64Array | Uint32Array {
    const from = stretch << STRETCH_BITS;
    const numbers = readNumbers(this.section, this.Kind, from, Math.min(this.length, from + (1 << STRETCH_BITS)));
    this.stretches[stretch] = numbers;
    return numbers;
  }
}
