import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import type { GlyphFont } from '../../gvt/glyph-run-node.js';
import { sameBytes } from './fingerprint.js';
import type { PdfFile } from './pdf-file.js';
import { PdfFont } from './pdf-font.js';
import { Subsetter } from './subsetter.js';

/** All that a glyph's outline and width depend on, the cheapest to compare first. */
const SHAPE_TABLES = ['head', 'OS/2', 'hmtx', 'loca', 'glyf', 'CFF ', 'CFF2', 'fvar', 'avar', 'gvar', 'HVAR', 'VARC'];
const [RESTRICTED, PERMITTED, NO_SUBSETTING, BITMAPS_ONLY] = [0x2, 0xc, 0x100, 0x200];

/** The fonts of one PDF, which all its pages share. */
export class PdfFonts {
  readonly #file: PdfFile;
  readonly #all: PdfFont[] = [];
  /** For each source, the first that was met with the same glyphs, or `null` where it may not be embedded. */
  readonly #originals = new Map<GlyphFont, GlyphFont | null>();
  readonly #namesakes = new Map<string, GlyphFont[]>();
  readonly #open = new Map<GlyphFont | null, [composed?: PdfFont, plain?: PdfFont]>();

  constructor(file: PdfFile) {
    this.#file = file;
  }

  mayEmbed(source: GlyphFont): boolean {
    return this.#originalOf(source) !== null;
  }

  /**
   * A font with room for one more code. A plain one takes only the source's glyphs as they are. With no source, it is
   * the font of hidden text.
   */
  fontOf(source: GlyphFont | null, isPlain: boolean): PdfFont {
    const original = source && this.#originalOf(source);
    const open = getOrCreate(this.#open, original, (): [] => []);
    const known = open[Number(isPlain)];
    if (known && !known.isFull) return known;
    const font = new PdfFont(this.#file, original);
    open[Number(isPlain)] = font;
    this.#all.push(font);
    return font;
  }

  finish(budget: Budget): void {
    const subsetter = new Subsetter();
    for (const font of this.#all) {
      budget.checkpoint();
      font.finish(subsetter);
    }
  }

  /** Each document that brings a font in `@font-face` has its own copy of it. */
  #originalOf(source: GlyphFont): GlyphFont | null {
    return getOrCreate(this.#originals, source, () => {
      if (!allowsSubsets(source.table('OS/2'))) return null;
      const namesakes = getOrCreate(this.#namesakes, `${source.name} ${source.variations}`, () => []);
      const same = namesakes.find((other) =>
        SHAPE_TABLES.every((tag) => sameBytes(other.table(tag).slice(), source.table(tag))),
      );
      if (!same) namesakes.push(source);
      return same ?? source;
    });
  }
}

/** https://learn.microsoft.com/typography/opentype/spec/os2#fstype */
function allowsSubsets(os2: Uint8Array): boolean {
  const flags = (os2[8] << 8) | os2[9];
  // The first two versions of the table gave the higher bits no meaning.
  if (os2[1] >= 2 && flags & (NO_SUBSETTING | BITMAPS_ONLY)) return false;
  return !(flags & RESTRICTED) || (flags & PERMITTED) !== 0;
}
