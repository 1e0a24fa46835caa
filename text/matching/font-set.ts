import { getOrCreate, RecentCache } from '../../core/collections.js';
import type { FontResolver } from '../font-resolver.js';
import type { FaceTraits, Range } from '../fonts/face-description.js';
import type { FontFace, Variations } from '../fonts/font-face.js';
import { FontStack } from './font-stack.js';
import type { WantedTraits } from './match-faces.js';

export interface FamilyName {
  readonly name: string;
  /** An unquoted name may be a keyword. */
  readonly quoted: boolean;
}

export interface FontRequest extends WantedTraits {
  readonly families: readonly FamilyName[];
  readonly variations: Variations;
  /** For the `opsz` axis, or 0 to leave it alone. */
  readonly opticalSize: number;
  readonly synthesizeWeight: boolean;
  readonly synthesizeSlant: boolean;
}

/** A face that a document declares. */
export interface WebFont {
  readonly family: string;
  readonly traits: FaceTraits;
  /** Those that are the rule's own, which then limit a variable font. */
  readonly stated: Partial<FaceTraits>;
  readonly unicodeRanges: readonly Range[] | undefined;
  /** Gives `undefined` while it is on its way, and when it has failed. */
  load(): FontFace | undefined;
}

/** Told of what cannot be found or read. */
export type ReportFont = (
  code: 'missing-font' | 'missing-glyph' | 'bad-font' | 'unsupported-font',
  subject: string,
  message: string,
) => void;

/** The fonts that one document can use: its own, and then the job's. */
export class FontSet {
  readonly resolver: FontResolver;
  readonly report: ReportFont;
  readonly #webFonts = new Map<string, WebFont[]>();
  readonly #stacks = new RecentCache<string, FontStack>(256);

  constructor(resolver: FontResolver, webFonts: readonly WebFont[], report: ReportFont) {
    this.resolver = resolver;
    this.report = report;
    // The last rule is tried first.
    for (const font of webFonts.toReversed())
      getOrCreate(this.#webFonts, font.family.toLowerCase(), () => []).push(font);
  }

  webFamily(name: string): readonly WebFont[] | undefined {
    return this.#webFonts.get(name.toLowerCase());
  }

  stack(request: FontRequest): FontStack {
    return getOrCreate(this.#stacks, JSON.stringify(request), () => new FontStack(this, request));
  }
}
