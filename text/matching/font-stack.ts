import { getOrCreate } from '../../core/collections.js';
import { quote } from '../../core/diagnostics.js';
import { isFatal, messageOf, TulisError } from '../../core/errors.js';
import type { FaceTraits, Range } from '../fonts/face-description.js';
import type { FontFace } from '../fonts/font-face.js';
import { GENERIC_NAMES, type GenericFamily, haveSameMetrics, LOOSE_GENERIC_NAMES } from './family-names.js';
import { type Font, instantiate } from './font.js';
import type { FamilyName, FontRequest, FontSet, WebFont } from './font-set.js';
import { matchFaces } from './match-faces.js';

/** A face that may draw the characters of its ranges. It is loaded when one of them is first needed. */
interface Candidate {
  readonly ranges?: readonly Range[];
  font(): Font | undefined;
}

const IGNORABLE = /[\p{Default_Ignorable_Code_Point}\p{Cc}]/gu;
const EMOJI = /^\p{Emoji_Presentation}(?!\ufe0e)|\ufe0f|\p{Emoji_Modifier}/u;
/** Scripts from Arabic to Myanmar, Khmer and Mongolian; and emoji of several characters. */
const NEEDS_SUBSTITUTION = /[\u0600-\u109f\u1780-\u18af]|\u200d|\p{Emoji_Modifier}|\p{Regional_Indicator}/u;
const MOST_FAMILIES = 64;
const MOST_NAMED = 3;

const codePointsOf = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0) as number);

/** The fonts for one `font-family` list and style. It chooses among them cluster by cluster. */
export class FontStack {
  readonly set: FontSet;
  readonly #request: FontRequest;
  readonly #candidates: Candidate[] = [];
  readonly #unread: Iterator<Candidate>;
  readonly #chosen = new Map<string, Font>();
  readonly #fonts = new Map<FontFace | WebFont, Font | null>();
  #primary: Font | undefined;
  #hasFamily = false;

  constructor(set: FontSet, request: FontRequest) {
    this.set = set;
    this.#request = request;
    this.#unread = this.#listCandidates();
  }

  /** The font whose metrics set the line. */
  get primary(): Font {
    this.#primary ??= this.#firstListed([0x20], () => true) ?? this.#searchCollections([], false);
    if (!this.#primary)
      throw new TulisError('bad-option', 'No font can be read, not even the one that comes with Tulis');
    return this.#primary;
  }

  /** The font for a character with its marks and joiners. */
  fontFor(cluster: string): Font {
    return this.#chosen.get(cluster) ?? getOrCreate(this.#chosen, cluster, () => this.#choose(cluster));
  }

  #choose(cluster: string): Font {
    const visible = cluster.replace(IGNORABLE, '');
    const isEmoji = EMOJI.test(cluster);
    const [first] = codePointsOf(visible);
    if (first === undefined) return this.primary;
    // HarfBuzz composes and decomposes as the font needs, and makes any space from the plain one.
    const spellings = /^\p{Zs}$/u.test(visible)
      ? [visible, ' ']
      : [visible, visible.normalize('NFC'), visible.normalize('NFD')];
    const whole = [...new Set(spellings)].map(codePointsOf);
    const listed = (forms: number[][], needsColor: boolean): Font | undefined =>
      this.#firstListed(
        [first],
        ({ typeface }) =>
          (typeface.hasColor || !needsColor) &&
          forms.some((form) => form.every((code) => typeface.glyphOf(code) !== 0)),
      );
    const anywhere = (form: number[], needsColor: boolean): Font | undefined =>
      this.#searchCollections(form, needsColor);
    const font =
      (isEmoji ? (listed(whole, true) ?? anywhere(whole[0], true)) : undefined) ??
      listed(whole, false) ??
      anywhere(whole[0], false) ??
      listed([[first]], false) ??
      anywhere([first], false);
    const missing = whole.some((form) => form.every((code) => font?.typeface.glyphOf(code)))
      ? undefined
      : whole[0].find((code) => !font?.typeface.glyphOf(code));
    if (missing !== undefined) {
      const name = `U+${missing.toString(16).toUpperCase().padStart(4, '0')}`;
      this.set.report(
        'missing-glyph',
        name,
        `No font has the character ${quote(String.fromCodePoint(missing))} (${name})`,
      );
    }
    if (font) this.#reportUnsupported(font, cluster);
    return font ?? this.primary;
  }

  #firstListed(codePoints: readonly number[], accepts: (font: Font) => boolean): Font | undefined {
    for (let index = 0; ; index++) {
      if (index === this.#candidates.length) {
        const next = this.#unread.next();
        if (next.done) return undefined;
        this.#candidates.push(next.value);
      }
      const { ranges, font: load } = this.#candidates[index];
      if (ranges && !codePoints.every((code) => ranges.some(([low, high]) => code >= low && code <= high))) continue;
      const font = load();
      if (font && accepts(font)) return font;
    }
  }

  *#listCandidates(): Iterator<Candidate> {
    const { resolver } = this.set;
    const missing: string[] = [];
    let loose: GenericFamily | undefined;
    const found = (faces: readonly FontFace[]): Candidate[] => {
      const tied = this.#bestOf(faces);
      this.#reportMissing(missing, tied[0]?.description.families[0]);
      // A family can come in subsets, each with a few Latin letters too. The true Latin one keeps words whole.
      const rank = (face: FontFace): number => (this.#guarded(face, () => face.covers(0x65)) ? 0 : 1);
      return tied.toSorted((a, b) => rank(a) - rank(b)).map((face) => ({ font: () => this.#fontOf(face) }));
    };
    for (const family of this.#request.families.slice(0, MOST_FAMILIES)) {
      const generic = genericOf(family);
      const declared = generic ? undefined : this.set.webFamily(family.name);
      if (declared) {
        this.#hasFamily = true;
        for (const font of matchFaces(declared, ({ traits }) => traits, this.#request)) {
          yield { ranges: font.unicodeRanges, font: () => this.#webFontOf(font) };
        }
        continue;
      }
      const faces = generic ? this.#genericFaces(generic, missing) : resolver.family(family.name);
      const alias = LOOSE_GENERIC_NAMES.get(family.name.toLowerCase());
      if (faces && !generic) this.#hasFamily = true;
      if (faces) yield* found(faces);
      else if (alias) loose ??= alias;
      else missing.push(family.name);
    }
    if (!this.#request.families.some(genericOf)) yield* found(this.#genericFaces(loose ?? 'serif', missing));
  }

  #genericFaces(generic: GenericFamily, missing: string[]): readonly FontFace[] {
    const { resolver } = this.set;
    const chosen = resolver.sources.generics[generic];
    if (chosen !== undefined && !resolver.family(chosen)) missing.push(chosen);
    return resolver.generic(generic);
  }

  /** Only the first family that is found matters, and then only if a generic name had to stand in for all before it. */
  #reportMissing(missing: readonly string[], used = 'another font'): void {
    if (!this.#hasFamily && missing.length > 0 && !missing.some((name) => haveSameMetrics(name, used))) {
      const names = missing.slice(0, MOST_NAMED).map(quote).join(', ') + (missing.length > MOST_NAMED ? ', ...' : '');
      const message =
        missing.length > 1 ? `None of the font families ${names} was found` : `The font family ${names} was not found`;
      this.set.report('missing-font', names.toLowerCase(), `${message}; ${quote(used)} is used`);
    }
    this.#hasFamily = true;
  }

  #reportUnsupported({ description: { families, needsSvg, needsMorx } }: Font, cluster: string): void {
    const name = quote(families[0] ?? '');
    if (needsSvg) {
      const message = `The font ${name} has OpenType-SVG glyphs, which are not supported; its plain outlines are drawn`;
      this.set.report('unsupported-font', name, message);
    } else if (needsMorx && NEEDS_SUBSTITUTION.test(cluster)) {
      const message = `The font ${name} joins characters with a morx table, which is not supported; they are drawn apart`;
      this.set.report('unsupported-font', name, message);
    }
  }

  #searchCollections(codePoints: readonly number[], needsColor: boolean): Font | undefined {
    const covers = (face: FontFace): boolean =>
      !face.description.isLastResort &&
      (face.description.hasColor || !needsColor) &&
      this.#guarded(face, () => codePoints.every((code) => face.covers(code))) === true;
    for (const { faces } of this.set.resolver.collections()) {
      const best = this.#bestOf(faces.filter(covers));
      // A plain sans-serif face sits best beside most text, and text should not turn into emoji.
      const rank = ({ description: { hasColor, families } }: FontFace): number =>
        (hasColor ? 2 : 0) + (/sans(?!.*mono)/i.test(families[0] ?? '') ? 0 : 1);
      for (const face of best.toSorted((a, b) => rank(a) - rank(b))) {
        const font = this.#fontOf(face);
        if (font) return font;
      }
    }
    return undefined;
  }

  #bestOf(faces: readonly FontFace[]): readonly FontFace[] {
    return matchFaces(faces, ({ description }) => description, this.#request);
  }

  #fontOf(face: FontFace, traits: FaceTraits = face.description, key: FontFace | WebFont = face): Font | undefined {
    return (
      getOrCreate(
        this.#fonts,
        key,
        () => this.#guarded(face, () => instantiate(face, traits, this.#request)) ?? null,
      ) ?? undefined
    );
  }

  #webFontOf(font: WebFont): Font | undefined {
    const face = font.load();
    return face && this.#fontOf(face, { ...face.description, ...font.stated }, font);
  }

  /** A file may have changed or gone since it was listed. */
  #guarded<T>({ file }: FontFace, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (isFatal(error)) throw error;
      this.set.report('bad-font', file.name, `Cannot read the font ${quote(file.name)}: ${messageOf(error)}`);
      return undefined;
    }
  }
}

function genericOf({ name, quoted }: FamilyName): GenericFamily | undefined {
  return quoted ? undefined : GENERIC_NAMES.get(name.toLowerCase());
}
