import { referenceBoxOf } from '../bridge/effects/transform.js';
import { formatColor } from '../core/color.js';
import { sameValue } from '../core/values.js';
import type { ComputedStyle } from '../css/computed-style.js';
import { LONGHANDS, longhandNamed, shorthandNamed } from '../css/properties/table.js';
import { formatLength, parseLength } from '../css/values/numeric.js';
import { formatNumber } from '../css/values/syntax.js';
import { parseTransformAttribute, transformMatrix } from '../css/values/transform.js';
import { isOutermost } from '../dom/element-roles.js';
import { SVG_NAMESPACE } from '../dom/namespaces.js';
import type { SourceElement } from '../dom/source-element.js';
import { scanPathData } from '../geometry/path-parser.js';
import type { Side } from '../html/box.js';
import { propertyOfAttribute } from './cssom/declared-value.js';
import { declarationPrototypeOf, inlineValue } from './cssom/inline-style.js';
import { isElement, isInSvg } from './document-members.js';
import { Fault } from './idl/errors.js';
import type { Realm } from './idl/realm.js';
import { isExtensionElement } from './layout/ancestry.js';
import { borderWidthOf, boxSizesOf } from './layout/box-sizes.js';
import { ElementLayout } from './layout/layout.js';
import { Session } from './session.js';
import { wasAnimated } from './time/dom-effect.js';

const BOXES = ['rect', 'image', 'svg', 'use', 'foreignObject', 'symbol'];

/** For each property that an attribute sets outside the cascade: its initial value, and the elements that have it. */
const GEOMETRY: Readonly<Record<string, readonly [string, readonly string[]]>> = {
  x: ['0px', BOXES],
  y: ['0px', BOXES],
  width: ['auto', BOXES],
  height: ['auto', BOXES],
  cx: ['0px', ['circle', 'ellipse']],
  cy: ['0px', ['circle', 'ellipse']],
  r: ['0px', ['circle']],
  rx: ['auto', ['rect', 'ellipse']],
  ry: ['auto', ['rect', 'ellipse']],
};

/** Values that browsers write differently from the engine. */
const SPELLINGS: Readonly<Record<string, readonly [string, string]>> = {
  'letter-spacing': ['0px', 'normal'],
  'baseline-shift': ['baseline', '0px'],
};

const SIZES = ['width', 'height', 'r', 'rx', 'ry'];

/** The value of a property as a browser serialises it, or `undefined` for one that the engine does not know. */
function computedValue(host: Element, name: string): string | undefined {
  if (!host.isConnected) return '';
  const session = Session.of(host);
  const element = session.current(host);
  const style = session.context.styles.styleOf(element);
  if (name.startsWith('--')) return style.custom.get(name) ?? '';
  if (name === 'transform') return transformOf(host, element, style);
  if (name === 'd') return pathOf(style.d ?? (element.is('path') ? element.get('d') : undefined) ?? '');
  if (name === 'font-family') return style.fontFamily.map(formatFamily).join(', ');
  const used = usedValue(host, element, style, name);
  if (used !== undefined) return `${formatNumber(used)}px`;
  const longhand = longhandNamed(name);
  if (!longhand) return shorthandValue(host, style, name);
  const text = style.format(longhand);
  if (SPELLINGS[name]?.[0] === text) return SPELLINGS[name][1];
  if (text !== '' || !Object.hasOwn(GEOMETRY, name)) {
    return text.replace(/(?<![\w#"-])currentcolor\b/g, formatColor(style.color));
  }
  const [initial, owners] = GEOMETRY[name];
  const written = owners.includes(element.localName) ? element.get(name) : undefined;
  const length = written && parseLength(written, session.context.styles.unitsOf(style));
  return length && !(SIZES.includes(name) && length.px + length.percent < 0) ? formatLength(length) : initial;
}

/** The lengths that resolve to what layout has made of them. https://drafts.csswg.org/cssom/#resolved-values */
function usedValue(host: Element, element: SourceElement, style: ComputedStyle, name: string): number | undefined {
  const side = /^border-(top|right|bottom|left)-width$/.exec(name)?.[1];
  if (side) return borderWidthOf(style, (side[0].toUpperCase() + side.slice(1)) as Side);
  if (name !== 'width' && name !== 'height') return undefined;
  const isSvg = element.namespaceURI === SVG_NAMESPACE || isExtensionElement(element);
  if (isSvg ? !element.is('svg') || !isOutermost(element) : style.display === 'inline') return undefined;
  return boxSizesOf(new ElementLayout(host))?.[style.boxSizing === 'border-box' ? 'border' : 'content'][name];
}

function formatFamily({ name }: { name: string }): string {
  return /^-?[a-z_][\w-]*$/i.test(name) ? name : JSON.stringify(name);
}

/** A shorthand is answered where its longhands agree, or where only the first is not at its initial value. */
function shorthandValue(host: Element, style: ComputedStyle, name: string): string | undefined {
  const longhands = shorthandNamed(name)?.longhands.flatMap((part) => longhandNamed(part) ?? []) ?? [];
  const [first, ...rest] = longhands.map((longhand) => computedValue(host, longhand.name));
  if (rest.every((value) => value === first)) return first;
  const isPlain = longhands.slice(1).every(({ index, initial }) => sameValue(style.at(index), initial));
  return isPlain && (name === 'mask' || name === 'text-decoration') ? first : undefined;
}

function transformOf(host: Element, element: SourceElement, { transform, transformBox }: ComputedStyle): string {
  const written = element.get('transform')?.trim();
  let matrix = !transform && written && written !== 'none' ? parseTransformAttribute(written) : undefined;
  if (transform?.length)
    matrix = transformMatrix(transform, referenceBoxOf(new ElementLayout(host).reader(), transformBox));
  return matrix ? `matrix(${matrix.map(formatNumber).join(', ')})` : 'none';
}

/** Which arguments of a command lie along which axis. The others are not coordinates. */
const AXES: Readonly<Record<string, string>> = {
  M: 'xy',
  L: 'xy',
  T: 'xy',
  H: 'x',
  V: 'y',
  S: 'xyxy',
  Q: 'xyxy',
  C: 'xyxyxy',
  A: '-----xy',
  Z: '',
};

/** Path data computes to absolute commands. */
function pathOf(data: string): string {
  const parts: string[] = [];
  let start: Record<string, number> = { x: 0, y: 0 };
  let current = start;
  scanPathData(data, (command, relative, given) => {
    const next = command === 'Z' ? start : { ...current };
    const values = Array.from(AXES[command], (axis, index) => {
      if (axis === '-') return given[index];
      next[axis] = given[index] + (relative ? current[axis] : 0);
      return next[axis];
    });
    current = next;
    if (command === 'M') start = next;
    parts.push([command, ...values.map(formatNumber)].join(' '));
  });
  return parts.length > 0 ? `path("${parts.join(' ')}")` : 'none';
}

/** A live, read-only declaration. What the engine does not know comes from `fallback`, which is jsdom's own answer. */
function computedStyleOf(realm: Realm, element: Element, fallback: () => CSSStyleDeclaration): CSSStyleDeclaration {
  const refuse = (): never => {
    throw realm.ownError(new Fault('NoModificationAllowedError', 'A computed style is read-only'));
  };
  const names = element.isConnected ? LONGHANDS.map(({ name }) => name).sort() : [];
  const own = {
    length: names.length,
    cssText: '',
    parentRule: null,
    item: (index: number): string => names[index] ?? '',
    getPropertyValue(property: unknown): string {
      const name = String(property).startsWith('--') ? String(property) : String(property).toLowerCase();
      return computedValue(element, name) ?? (inlineValue(element, name) || fallback().getPropertyValue(name));
    },
    getPropertyPriority: (): string => '',
    setProperty: refuse,
    removeProperty: refuse,
    [Symbol.iterator]: (): Iterator<string> => names.values(),
  };
  const isKnown = (name: string): boolean => (longhandNamed(name) ?? shorthandNamed(name)) !== undefined;
  return new Proxy(Object.create(declarationPrototypeOf(realm.window)), {
    get(target, key): unknown {
      if (Object.hasOwn(own, key)) return Reflect.get(own, key);
      if (typeof key === 'symbol' || key in Object.prototype) return target[key];
      if (/^\d+$/.test(key)) return names[Number(key)];
      const name = propertyOfAttribute(key);
      const value = isKnown(name) ? computedValue(element, name) : undefined;
      return value ?? (inlineValue(element, name) || Reflect.get(fallback(), key));
    },
    has: (target, key) => key in target || (typeof key === 'string' && isKnown(propertyOfAttribute(key))),
    set: refuse,
  });
}

/** What a library measures a container by. jsdom gives these as they were written, or not at all. */
const MEASURES =
  /^(width|height|box-sizing|font-size|(margin|padding)-(top|right|bottom|left)|border-(top|right|bottom|left)-width)$/;

function withMeasures(element: Element, declaration: CSSStyleDeclaration): CSSStyleDeclaration {
  const measure = (name: string): string | undefined =>
    MEASURES.test(name) && element.isConnected ? computedValue(element, name) : undefined;
  const getPropertyValue = (name: string): string => measure(name) ?? declaration.getPropertyValue(name);
  return new Proxy(declaration, {
    get(_, key): unknown {
      if (key === 'getPropertyValue') return getPropertyValue;
      const value = (typeof key === 'string' && measure(propertyOfAttribute(key))) || Reflect.get(declaration, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(declaration) : value;
    },
    set: (_, key, value) => Reflect.set(declaration, key, value),
  });
}

/** The engine answers for all that it draws, and for HTML that a script has animated. Other HTML has jsdom's answers. */
export function extendComputedStyle(realm: Realm): void {
  const { window } = realm;
  const original = window.getComputedStyle;
  realm.setGlobal('getComputedStyle', function getComputedStyle(element: Element, pseudo?: string | null) {
    const fallback = (): CSSStyleDeclaration => original.call(window, element, pseudo);
    if (pseudo || !isElement(element)) return fallback();
    const isOurs = isInSvg(element) || isExtensionElement(element) || wasAnimated(element);
    return isOurs ? computedStyleOf(realm, element, fallback) : withMeasures(element, fallback());
  });
}
