// https://html.spec.whatwg.org/multipage/canvas.html#text-preparation-algorithm
import { ElementReader } from '../../bridge/build/element-reader.js';
import { DocumentFonts } from '../../bridge/text/document-fonts.js';
import { getOrCreate, RecentCache } from '../../core/collections.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { formatNumber } from '../../css/values/syntax.js';
import { translation } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { EMPTY_RECT } from '../../geometry/rect.js';
import { outlineOfClusters } from '../../text/layout/outlines.js';
import { reorder, resolveLevels } from '../../text/shaping/bidi.js';
import { shapeText } from '../../text/shaping/shape-text.js';
import { exactMetrics } from '../../text/shaping/text-style.js';
import { standaloneStyle } from '../fonts/font-style.js';
import { PlatformObject } from '../idl/realm.js';
import { Session } from '../session.js';

export const INITIAL_TEXT_STATE = {
  font: '10px sans-serif',
  textAlign: 'start',
  textBaseline: 'alphabetic',
  direction: 'ltr',
  letterSpacing: '0px',
  wordSpacing: '0px',
  fontKerning: 'auto',
};

export type TextState = typeof INITIAL_TEXT_STATE;

const KEYWORDS: Partial<Record<keyof TextState, RegExp>> = {
  textAlign: /^(start|end|left|right|center)$/,
  textBaseline: /^(top|hanging|middle|alphabetic|ideographic|bottom)$/,
  direction: /^(ltr|rtl|inherit)$/,
};

let styles: RecentCache<string, ComputedStyle | undefined> | undefined;

function styleOf(
  canvas: Element,
  { font, letterSpacing, wordSpacing, fontKerning }: TextState,
): ComputedStyle | undefined {
  const { context } = Session.of(canvas);
  const values = { font, 'letter-spacing': letterSpacing, 'word-spacing': wordSpacing, 'font-kerning': fontKerning };
  styles ??= new RecentCache(64);
  return getOrCreate(styles, JSON.stringify(values), () =>
    standaloneStyle(context, values, standaloneStyle(context, { font: INITIAL_TEXT_STATE.font })),
  );
}

/** What a member of the state becomes when it is set. An invalid value leaves it as it was. */
export function acceptedValue(canvas: Element, state: TextState, name: keyof TextState, value: string): string {
  const keywords = KEYWORDS[name];
  if (keywords) return keywords.test(value) ? value : state[name];
  const style = styleOf(canvas, { ...state, [name]: value });
  if (!style) return state[name];
  if (name !== 'font') return value;
  const weight = style.fontWeight === 700 ? 'bold' : style.fontWeight === 400 ? 'normal' : String(style.fontWeight);
  const traits = [style.fontStyle, weight, ...style.fontVariantCaps].filter((trait) => trait !== 'normal');
  const families = style.fontFamily.map(({ name }) => (/^-?[a-z_][\w-]*$/i.test(name) ? name : JSON.stringify(name)));
  return [...traits, `${formatNumber(style.fontSize)}px`, families.join(', ')].join(' ');
}

const METRICS = [
  ...[
    'width',
    'actualBoundingBoxLeft',
    'actualBoundingBoxRight',
    'actualBoundingBoxAscent',
    'actualBoundingBoxDescent',
  ],
  ...['fontBoundingBoxAscent', 'fontBoundingBoxDescent', 'emHeightAscent', 'emHeightDescent'],
  ...['hangingBaseline', 'alphabeticBaseline', 'ideographicBaseline'],
];

/** A line of text, placed about the origin as the state asks. */
export class TextMetrics extends PlatformObject {
  readonly values: Readonly<Record<string, number>>;
  readonly outline: Path;

  constructor(canvas: Element, state: TextState, given: string) {
    super();
    const session = Session.of(canvas);
    session.flush();
    const { context } = session;
    const text = given.replace(/[\t\n\f\r]/g, ' ');
    const computed = styleOf(canvas, state) ?? (styleOf(canvas, INITIAL_TEXT_STATE) as ComputedStyle);
    const reader = new ElementReader(context, context.document.root, computed, context.windowSize);
    const style = context.part(DocumentFonts).textStyleOf(reader);
    const direction = state.direction === 'rtl' ? 'rtl' : 'ltr';
    const range = { start: 0, end: text.length };
    const levels = resolveLevels(text, 0, text.length, direction, []);
    const clusters = text ? reorder(shapeText(text, [{ ...range, style }], { ...range, levels })) : [];
    const width = clusters.reduce((sum, { advance }) => sum + advance, 0);

    const exact = exactMetrics(style);
    const [ascent, descent] = [Math.round(exact.ascent), Math.round(exact.descent)];
    const emAscent = (style.size * exact.ascent) / (exact.ascent + exact.descent) || 0;
    const emDescent = style.size - emAscent;
    const hanging = ascent * 0.8;
    const heights = {
      top: emAscent,
      hanging,
      middle: (emAscent - emDescent) / 2,
      ideographic: -descent,
      bottom: -emDescent,
    };
    const drop = heights[state.textBaseline as keyof typeof heights] ?? 0;
    const endsAtOrigin = state.textAlign === 'right' || state.textAlign === (direction === 'rtl' ? 'start' : 'end');
    let x = endsAtOrigin ? -width : state.textAlign === 'center' ? -width / 2 : 0;
    for (const cluster of clusters) {
      cluster.frame = translation(x, drop);
      x += cluster.advance;
    }
    this.outline = outlineOfClusters(clusters);
    const ink = this.outline.bounds ?? EMPTY_RECT;
    const values = [
      ...[width, -ink.x, ink.x + ink.width, -ink.y, ink.y + ink.height],
      ...[ascent - drop, descent + drop, emAscent - drop, emDescent + drop],
      ...[hanging - drop, -drop, -descent - drop],
    ];
    this.values = Object.fromEntries(METRICS.map((name, index) => [name, values[index] + 0]));
  }
}

for (const name of METRICS) {
  Object.defineProperty(TextMetrics.prototype, name, {
    get(this: TextMetrics): number {
      return this.values[name];
    },
  });
}
