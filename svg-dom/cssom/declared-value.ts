import { formatColor } from '../../core/color.js';
import { type Longhand, longhandNamed, shorthandNamed } from '../../css/properties/table.js';
import { accepts } from '../../css/sheets/conditions.js';
import { parseColor } from '../../css/values/color.js';
import { formatNumber, parseUrl, unquote } from '../../css/values/syntax.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { jsdomDeclaration, readByJsdom } from '../jsdom/style-parser.js';

const CSS_WIDE = /^(inherit|initial|unset|revert(-layer)?)$/i;
const ALIASED_PREFIX = /^-webkit-(?=animation|transition|transform|filter|clip-path|mask)/;

/** Here the style of an SVG element takes a number as pixels. https://quirks.spec.whatwg.org/#the-unitless-length-quirk */
const UNITLESS_PIXELS =
  /^(font-size|(min-|max-)?(width|height)|top|right|bottom|left|(margin|padding)(-\w+)?|border(-\w+)?-width|(letter|word)-spacing|text-indent|vertical-align)$/;

/** Their identifiers are the author's own, whose case counts. */
const WITH_NAMES = /^(font|animation|transition|grid|counter|container|content|list-style|d$)/;

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const TOKEN = new RegExp(
  String.raw`(url\(\s*(?:${STRING}|[^)]*)\s*\))|(${STRING})|(#\w+|\b(?:rgba?|hsla?|hwb)\([^()]*\))|([+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?)([a-z%]*)|([a-z_-][\w-]*\(?)|\s*(,)\s*|\s+`,
  'gi',
);
const OPAQUE = new RegExp(String.raw`${STRING}|url\([^)]*\)|\\.`, 'gi');

/** The name under which a declaration is kept. */
export function propertyName(name: string): string {
  return name.startsWith('--') ? name : name.toLowerCase().replace(ALIASED_PREFIX, '');
}

/** The property of an attribute such as `strokeWidth` or `webkitTransform`. */
export function propertyOfAttribute(key: string): string {
  if (/^[a-z]+$/.test(key)) return key;
  if (key === 'cssFloat') return 'float';
  return propertyName(key.replace(/^webkit(?=[A-Z])/, 'Webkit').replace(/[A-Z]/g, '-$&'));
}

export function isKnownProperty(window: DomWindow, name: string): boolean {
  if (longhandNamed(name) ?? shorthandNamed(name)) return true;
  return name !== 'css-text' && typeof Reflect.get(jsdomDeclaration(window), name) === 'string';
}

/**
 * A value as `getPropertyValue` gives it back, or `undefined` for one that is invalid. The engine judges first. What it
 * cannot draw may still be valid, and is left to jsdom. https://drafts.csswg.org/cssom/#serializing-css-values
 */
export function declaredValue(window: DomWindow, name: string, given: string): string | undefined {
  const text = given.trim();
  if (!isOneValue(text)) return undefined;
  if (name.startsWith('--')) return text;
  if (!text || !isKnownProperty(window, name)) return undefined;
  if (CSS_WIDE.test(text)) return text.toLowerCase();
  if (/\bvar\(/i.test(text)) return text;
  const tidy = tidyTokens(name, text);
  if (engineAccepts(name, tidy)) return tidy;
  // An older jsdom takes any text for most properties.
  if (longhandNamed(name) && readByJsdom(window, name, '1 no-such-value 1') !== '') return undefined;
  return readByJsdom(window, name, tidy) || undefined;
}

/** The text of each longhand that a shorthand sets. There is none where `var()` hides it. */
export function longhandValues(name: string, value: string): [string, string][] | undefined {
  const shorthand = shorthandNamed(name);
  const parts = CSS_WIDE.test(value) ? {} : /\bvar\(/i.test(value) ? undefined : shorthand?.expand(value);
  const rest = CSS_WIDE.test(value) ? value : 'initial';
  return parts && shorthand?.longhands.map((longhand) => [longhand, parts[longhand] ?? rest]);
}

/** Text that could end its declaration, or swallow the next, would change other properties once it is in an attribute. */
function isOneValue(text: string): boolean {
  if (/^[\w\s.,%#+-]*(\([\w\s.,%#+-]*\))?$/.test(text)) return true;
  const open: string[] = [];
  for (const [mark] of text.replace(OPAQUE, '').matchAll(/[;!()[\]{}"'\\]|\/\*(?!.*\*\/)/gs)) {
    if ('([{'.includes(mark)) open.push(')]}'['([{'.indexOf(mark)]);
    else if (mark === open.at(-1)) open.pop();
    else if (open.length === 0 || !';!'.includes(mark)) return false;
  }
  return open.length === 0;
}

function engineAccepts(name: string, text: string): boolean {
  const longhand = longhandNamed(name);
  if (longhand) return accepts(longhand, text);
  const parts = longhandValues(name, text);
  return !!parts?.every(([part, value]) => value === 'initial' || accepts(longhandNamed(part) as Longhand, value));
}

function tidyTokens(name: string, text: string): string {
  const addsPixels = UNITLESS_PIXELS.test(name) && !text.includes('(');
  const keepsCase = WITH_NAMES.test(name);
  return text.replace(TOKEN, (token, url, string, color, number, unit, word, comma) => {
    if (url) return `url(${JSON.stringify(parseUrl(url) ?? '')})`;
    if (string) return /[\\"]/.test(string.slice(1, -1)) ? string : JSON.stringify(unquote(string));
    if (number) return formatNumber(Number(number)) + (unit.toLowerCase() || (addsPixels ? 'px' : ''));
    if (word)
      return keepsCase ? word : word.toLowerCase().replace(/(?<=^(translate|scale|rotate|skew))[xyz]\($/, upper);
    if (!color) return comma ? ', ' : ' ';
    const parsed = parseColor(color, { colorScheme: 'light' });
    return typeof parsed === 'object' ? formatColor(parsed) : token;
  });
}

const upper = (text: string): string => text.toUpperCase();
