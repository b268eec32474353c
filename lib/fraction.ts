/** A decimal held exactly: in doubles, 0.28 of 25 is a little more than 7. */
export class Fraction {
  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
    private readonly text: string,
  ) {}

  /** Reads `0.05`, `.05`, `5e-2` or `5%`. */
  static parse(text: string): Fraction | undefined {
    const match = /^(?=\.?\d)(\d*)(?:\.(\d*))?(?:e-(\d\d?))?(%?)$/.exec(text);
    if (!match) return undefined;
    const [, whole, decimals = '', exponent = 0, percent] = match;
    return new Fraction(
      BigInt(whole + decimals),
      10n ** BigInt(decimals.length + Number(exponent) + (percent ? 2 : 0)),
      text,
    );
  }

  /** Like `parse`, for values from 0 to 1. */
  static parseShare(text: string): Fraction | undefined {
    const fraction = Fraction.parse(text);
    return fraction && fraction.numerator <= fraction.denominator ? fraction : undefined;
  }

  toString(): string {
    return this.text;
  }

  toNumber(): number {
    return Number.parseFloat(this.text) / (this.text.endsWith('%') ? 100 : 1);
  }

  exceeds(other: Fraction): boolean {
    return this.numerator * other.denominator > other.numerator * this.denominator;
  }

  floorOf(total: number): number {
    return Number((this.numerator * BigInt(total)) / this.denominator);
  }

  ceilOf(total: number): number {
    return Number((this.numerator * BigInt(total) + this.denominator - 1n) / this.denominator);
  }
}
