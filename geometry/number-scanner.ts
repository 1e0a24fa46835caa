export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13 || code === 12;

/** Reads the numbers of point lists and the like, where `1.5.5-2` is three of them. */
export class NumberScanner {
  readonly text: string;
  position = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** The code of the next character that is not white space, or -1 at the end. */
  peek(): number {
    const { text } = this;
    for (; this.position < text.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (!isSpace(code)) return code;
    }
    return -1;
  }

  /** Reads a number and the comma after it. Gives NaN, and stays put, where there is none. */
  number(): number {
    const sign = this.peek();
    const { text } = this;
    const start = this.position;
    let at = sign === 45 || sign === 43 ? start + 1 : start;
    let mantissa = 0;
    let digits = 0;
    let decimals = 0;
    let code = this.#codeAt(at);
    for (; isDigit(code); code = this.#codeAt(++at), digits++) mantissa = mantissa * 10 + (code - 48);
    if (code === 46) {
      for (code = this.#codeAt(++at); isDigit(code); code = this.#codeAt(++at), decimals++) {
        mantissa = mantissa * 10 + (code - 48);
      }
    }
    if (digits + decimals === 0) return Number.NaN;
    const end = (code | 32) === 101 ? this.#endOfExponent(at) : at;
    // Up to 15 digits, one division gives the correctly rounded value.
    const value =
      end === at && digits + decimals <= 15
        ? (sign === 45 ? 0 - mantissa : mantissa) / POWERS_OF_TEN[decimals]
        : Number(text.slice(start, end));
    if (!Number.isFinite(Math.fround(value))) return Number.NaN;
    this.position = end;
    this.skip(',');
    return value;
  }

  /** Passes a character, if that is what comes next. */
  skip(character: string): boolean {
    const isNext = this.peek() === character.charCodeAt(0);
    if (isNext) this.position++;
    return isNext;
  }

  #codeAt(index: number): number {
    return index < this.text.length ? this.text.charCodeAt(index) : -1;
  }

  #endOfExponent(letter: number): number {
    const sign = this.#codeAt(letter + 1);
    let at = sign === 45 || sign === 43 ? letter + 2 : letter + 1;
    if (!isDigit(this.#codeAt(at))) return letter;
    while (isDigit(this.#codeAt(at))) at++;
    return at;
  }
}

/** The numbers of a list, as far as they are valid, and whether that was the whole text. */
export function scanNumbers(text: string): { numbers: number[]; complete: boolean } {
  const scanner = new NumberScanner(text);
  const numbers: number[] = [];
  for (let value = scanner.number(); !Number.isNaN(value); value = scanner.number()) numbers.push(value);
  return { numbers, complete: scanner.peek() === -1 };
}

export function parseNumberList(text: string): number[] | undefined {
  const { numbers, complete } = scanNumbers(text);
  return complete ? numbers : undefined;
}
