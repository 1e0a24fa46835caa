import { getOrCreate } from '../../core/collections.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { VARIANT_FEATURES } from '../../css/properties/text-font-variants.js';
import type { RuleSet } from '../../css/sheets/rule-set.js';
import type { FontUnit } from '../../css/values/numeric.js';
import type { SourceElement } from '../../dom/source-element.js';
import { type Slant, USUAL_ANGLE } from '../../text/fonts/face-description.js';
import { FontSet, type ReportFont, type WebFont } from '../../text/matching/font-set.js';
import type { FontStack } from '../../text/matching/font-stack.js';
import type { WantedTraits } from '../../text/matching/match-faces.js';
import type { TextStyle } from '../../text/shaping/text-style.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ElementReader } from '../build/element-reader.js';
import type { DependencySource, Dependent } from '../context/dependency-index.js';
import { placeOfValue } from '../context/fault-places.js';
import { TextServices } from '../extending/text-services.js';
import { fontElementsIn, readFontFaceRule } from './font-face-rules.js';

const FEATURES_OF_VARIANT = new Map(Object.values(VARIANT_FEATURES).flatMap(Object.entries));

interface Loaded {
  readonly rules: RuleSet;
  readonly set: FontSet;
  readonly hasWebFonts: boolean;
  readonly textStyles: WeakMap<ComputedStyle, TextStyle>;
  isWaiting: boolean;
}

/** The fonts of one document, its `@font-face` rules among them. When one arrives, all its text is built again. */
export class DocumentFonts implements Dependent {
  sources: Set<DependencySource> | undefined;
  /** Where a warning about a font points. */
  place: SourceElement | undefined;
  readonly #context: BridgeContext;
  readonly #reported = new Set<string>();
  #loaded: Loaded | undefined;
  #installed: FontSet | undefined;

  constructor(context: BridgeContext) {
    this.#context = context;
    if (!context.isDynamic() || context !== context.primary) return;
    // Text depends on the fonts only where the document has some, so the first must be looked out for.
    const stop = context.document.observe((change) => {
      if (change.kind === 'inserted' && fontElementsIn(change.child, 'font-face').length > 0) context.restyle();
    });
    context.onDispose(stop);
  }

  invalidate(): void {
    this.#context.dependencies.release(this);
    this.#loaded = undefined;
    this.#context.dependencies.notify(this);
  }

  /** How the characters of an element are shaped. */
  textStyleOf(reader: ElementReader): TextStyle {
    const { style } = reader;
    const { set, textStyles } = this.#current();
    this.place = reader.element;
    const shared = getOrCreate(textStyles, style, () => createTextStyle(style, stackOf(set, style)));
    const { kerning, letterSpacing, wordSpacing } = style;
    if (!kerning && letterSpacing.percent === 0 && wordSpacing.percent === 0) return shared;
    return {
      ...shared,
      kerning: kerning ? reader.resolve(kerning, 'diagonal') : 0,
      letterSpacing: reader.resolve(letterSpacing, 'diagonal'),
      wordSpacing: reader.resolve(wordSpacing, 'diagonal'),
    };
  }

  /** Only installed fonts are measured: a style is not computed again when a font arrives. */
  emsOf(style: ComputedStyle, unit: FontUnit): number {
    const { fonts } = this.#context.primary.part(TextServices);
    if (this.#installed?.resolver !== fonts) this.#installed = new FontSet(fonts, [], () => {});
    const { typeface } = stackOf(this.#installed, style).primary;
    return unit === 'ex' ? typeface.metrics.xHeight : (typeface.advanceOf('0') ?? 0.5);
  }

  #current(): Loaded {
    const { styles, dependencies } = this.#context;
    if (this.#loaded?.rules !== styles.rules) this.#loaded = this.#readRules(styles.rules);
    if (this.#loaded.hasWebFonts) dependencies.dependOn(this);
    return this.#loaded;
  }

  #readRules(rules: RuleSet): Loaded {
    const context = this.#context;
    // A font that only the old rules named is no longer waited for.
    context.dependencies.release(this);
    const faceElements = fontElementsIn(context.document.root, 'font-face');
    context.dependencies.track(this, () => {
      for (const element of faceElements) context.dependencies.dependOn(element);
    });
    const declarations = [...faceElements.reverse(), ...rules.atRules.filter(({ name }) => name === 'font-face')];
    const webFonts = declarations.flatMap((declaration): WebFont[] => {
      const font = readFontFaceRule(context, declaration, () => {
        loaded.isWaiting = true;
      });
      return font ? [{ ...font, load: () => context.dependencies.track(this, font.load) }] : [];
    });
    const report: ReportFont = (code, subject, message) => {
      // The font that is on its way may have the character.
      if ((loaded.isWaiting && code === 'missing-glyph') || this.#reported.has(subject)) return;
      this.#reported.add(subject);
      const { place } = this;
      const isOfFamily = place && code === 'missing-font' && place.document === context.document;
      context.warn(
        code,
        message,
        isOfFamily ? placeOfValue(context, place, ({ name }) => /^font(-family)?$/.test(name)) : place,
      );
    };
    const set = new FontSet(context.primary.part(TextServices).fonts, webFonts, report);
    const loaded: Loaded = {
      rules,
      set,
      hasWebFonts: webFonts.length > 0,
      textStyles: new WeakMap(),
      isWaiting: false,
    };
    return loaded;
  }
}

export function wantedTraits({ fontWeight, fontStretch, fontStyle }: ComputedStyle): WantedTraits {
  const [slant, given] = fontStyle.split(' ');
  const angle = given ? Number.parseFloat(given) : slant === 'normal' ? 0 : USUAL_ANGLE;
  return { weight: fontWeight, stretch: fontStretch, slant: slant as Slant, angle };
}

function stackOf(set: FontSet, style: ComputedStyle): FontStack {
  return set.stack({
    families: style.fontFamily,
    ...wantedTraits(style),
    variations: style.fontVariationSettings,
    opticalSize: style.fontOpticalSizing === 'auto' ? Math.round(style.fontSize) : 0,
    synthesizeWeight: style.fontSynthesis.includes('weight'),
    synthesizeSlant: style.fontSynthesis.includes('style'),
  });
}

function createTextStyle(style: ComputedStyle, fonts: FontStack): TextStyle {
  const { fontSize: size, fontVariantCaps: caps, glyphOrientationVertical: turn } = style;
  const { letterSpacing, wordSpacing } = style;
  const variants = [
    caps,
    style.fontVariantLigatures,
    style.fontVariantNumeric,
    style.fontVariantEastAsian,
    style.fontVariantPosition,
  ];
  const features = [
    ...(style.fontKerning === 'none' || style.kerning ? ['kern=0'] : []),
    ...variants.flat().map((keyword) => FEATURES_OF_VARIANT.get(keyword)),
    // A ligature cannot be spaced out.
    ...(letterSpacing.px === 0 && letterSpacing.percent === 0 ? [] : ['liga=0,clig=0,dlig=0,hlig=0']),
    ...style.fontFeatureSettings.map(([tag, value]) => `${tag}=${value}`),
  ];
  const imitatesCaps = style.fontSynthesis.includes('small-caps') && /(small|petite)-caps/.test(caps[0] ?? '');
  return {
    fonts,
    size,
    sizeAdjust: style.fontSizeAdjust,
    features: features.join(),
    language: style.locale === 'auto' ? '' : style.locale,
    smallCaps: imitatesCaps ? (caps[0].startsWith('all') ? 'all' : 'lower') : 'none',
    letterSpacing: letterSpacing.px,
    wordSpacing: wordSpacing.px,
    kerning: 0,
    orientation: turn === null ? style.textOrientation : turn === 0 ? 'upright' : 'sideways',
  };
}
