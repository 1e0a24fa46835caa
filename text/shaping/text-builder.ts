export type WhiteSpaceCollapse = 'collapse' | 'preserve' | 'preserve-breaks' | 'preserve-spaces' | 'break-spaces';
export type TextTransform = 'none' | 'uppercase' | 'lowercase' | 'capitalize';

export interface CharacterRules {
  readonly whiteSpaceCollapse: WhiteSpaceCollapse;
  readonly textTransform: TextTransform;
}

/** Joins the character data of a paragraph, and collapses its white space across elements. */
export class TextBuilder {
  #text = '';
  #last = '';
  #endsInSoftSpace = false;
  #absorbsSpace = true;
  readonly #keepsLines: boolean;

  /** Unless it `keepsLines`, a preserved line break or tab is a space, as in plain SVG text. */
  constructor(keepsLines: boolean) {
    this.#keepsLines = keepsLines;
  }

  get length(): number {
    return this.#text.length;
  }

  add(data: string, { whiteSpaceCollapse: mode, textTransform }: CharacterRules): void {
    const keepsBreaks = this.#keepsLines && mode !== 'collapse' && mode !== 'preserve-spaces';
    const collapses = mode === 'collapse' || mode === 'preserve-breaks';
    let piece = keepsBreaks ? data.replace(/\r\n?/g, '\n') : data.replace(/[\t\n\r]/g, ' ');
    if (collapses) {
      piece = piece.replace(/[ \t]{2,}|\t/g, ' ');
      if (keepsBreaks) piece = piece.replace(/ ?\n ?/g, '\n');
      if (piece[0] === ' ' && this.#absorbsSpace) piece = piece.slice(1);
    }
    if (piece === '') return;
    this.addVerbatim(textTransform === 'none' ? piece : this.#transformed(piece, textTransform));
    this.#endsInSoftSpace = collapses && this.#last === ' ';
    // Unlike CSS's preserved spaces, those of `xml:space` swallow a collapsible one that follows.
    this.#absorbsSpace ||= this.#last === ' ' && (collapses || mode === 'preserve-spaces');
  }

  addVerbatim(piece: string): void {
    this.#text += piece;
    this.#last = piece[piece.length - 1];
    this.#endsInSoftSpace = false;
    this.#absorbsSpace = this.#last === '\n';
  }

  /** Stands for characters that are there but not drawn, and so keep the spaces around them apart. */
  interrupt(): void {
    this.#absorbsSpace = this.#last === '';
  }

  /** The text without a collapsible space at its end, so it may be one shorter than `length`. */
  finish(): string {
    return this.#endsInSoftSpace ? this.#text.slice(0, -1) : this.#text;
  }

  #transformed(piece: string, transform: TextTransform): string {
    if (transform !== 'capitalize') return transform === 'uppercase' ? piece.toUpperCase() : piece.toLowerCase();
    const continuesWord = /[\p{L}\p{N}]/u.test(this.#last);
    return piece.replace(/(?<![\p{L}\p{N}\p{M}_'’])\p{Ll}/gu, (letter, at: number) =>
      at === 0 && continuesWord ? letter : letter.toUpperCase(),
    );
  }
}
