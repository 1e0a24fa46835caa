import type { Color } from '../../core/color.js';
import { type Diagnostic, quote } from '../../core/diagnostics.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { type CssColor, resolveColor } from '../../css/values/color.js';
import { type Length, parseNumber, parsePixels, resolveLength } from '../../css/values/numeric.js';
import type { Attribute } from '../../dom/attribute-declaration.js';
import type { SourceElement } from '../../dom/source-element.js';
import { placeOfAttribute } from '../../dom/xml/places.js';
import type { BridgeContext } from '../bridge-context.js';
import type { Viewport } from '../context/viewport-stack.js';

/** Which side of the viewport a percentage refers to. */
export type Axis = 'x' | 'y' | 'diagonal';

/** Reads an element's attributes, animated values included. A bad one gives a warning and counts as absent. */
export class ElementReader {
  /** The context of the element's own document. */
  readonly context: BridgeContext;
  readonly element: SourceElement;
  style: ComputedStyle;
  viewport: Viewport;

  constructor(context: BridgeContext, element: SourceElement, style: ComputedStyle, viewport: Viewport) {
    this.context = context.contextOf(element);
    this.element = element;
    this.style = style;
    this.viewport = viewport;
  }

  get(name: string): string | undefined {
    return this.element.get(name);
  }

  parsed<T>(name: string, parse: (text: string) => T | undefined): T | undefined {
    const animated = this.element.typedValue(name, parse);
    if (animated !== undefined) return animated as T;
    const text = this.get(name);
    if (text === undefined) return undefined;
    this.context.userAgent.budget.allocateList(text, this.element);
    const value = parse(text);
    if (value === undefined) this.warn('bad-value', `${quote(text)} is not a valid value of ${name}`, name);
    return value;
  }

  number(name: string): number | undefined {
    return this.parsed(name, parseNumber);
  }

  keyword<const Keyword extends string>(name: string, ...choices: Keyword[]): Keyword | undefined {
    return this.parsed(name, (text) => choices.find((choice) => choice === text.trim()));
  }

  /** A length in user units. */
  length(name: string, axis: Axis): number | undefined {
    const animated = this.element.typedValue(name, parsePixels);
    if (animated !== undefined) return animated as number;
    const text = this.get(name);
    if (text === undefined) return undefined;
    // Nearly all are plain numbers. `Number` would also take hexadecimal and blank text.
    const plain = text.charCodeAt(0) > 32 && !(text.charCodeAt(1) > 57) ? Number(text) : Number.NaN;
    if (Math.abs(plain) < 1e38) return plain;
    return this.parsed(name, (value) => parsePixels(value, this.context.styles.unitsOf(this.style), this.basis(axis)));
  }

  /** @internal A declared number, or its initial value. */
  numberOf({ name, initial }: Attribute): number {
    return this.number(name) ?? Number(initial);
  }

  /** @internal */
  keywordOf<Keyword extends string>({ name, initial, keywords, unnumbered }: Attribute<Keyword>): Keyword {
    return this.keyword(name, ...keywords, ...unnumbered) ?? (initial as Keyword);
  }

  /** @internal */
  lengthOf({ name, initial }: Attribute, axis: Axis): number {
    const amount = Number.parseFloat(initial);
    return this.length(name, axis) ?? (initial.endsWith('%') ? (amount / 100) * this.basis(axis) : amount);
  }

  /** A length that CSS can also set. `undefined` stands for `auto`. */
  geometry(name: string, css: Length | string | null, axis: Axis): number | undefined {
    if (css !== null) return typeof css === 'string' ? undefined : this.resolve(css, axis);
    const animated = this.element.typedValue(name, parsePixels) as number | undefined;
    return animated ?? (this.get(name) === 'auto' ? undefined : this.length(name, axis));
  }

  /** Like `geometry`, for a size: a negative one gives a warning and counts as absent. */
  size(name: string, css: Length | string | null, axis: Axis): number | undefined {
    const size = this.geometry(name, css, axis);
    if (size === undefined || size >= 0) return size;
    this.warn('bad-value', `${name} must not be negative`, name);
    return undefined;
  }

  resolve(length: Length, axis: Axis): number {
    return length.percent === 0 ? length.px : resolveLength(length, this.basis(axis));
  }

  /** What 100% is. */
  basis(axis: Axis): number {
    const { width, height } = this.viewport;
    return axis === 'x' ? width : axis === 'y' ? height : Math.hypot(width, height) / Math.SQRT2;
  }

  color(color: CssColor): Color {
    return resolveColor(color, this.style.color);
  }

  /** Reports a fault of the element, or of one of its attributes. */
  warn(code: Diagnostic['code'], message: string, attribute?: string): void {
    this.context.warn(code, message, attribute ? placeOfAttribute(this.element, attribute) : this.element);
  }
}
