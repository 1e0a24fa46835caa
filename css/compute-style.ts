import type { Color } from '../core/color.js';
import { quote } from '../core/diagnostics.js';
import { cssBytes } from '../core/list-cost.js';
import type { Size } from '../geometry/rect.js';
import type { ComputedStyle, CustomProperties } from './computed-style.js';
import type { Declaration } from './declaration.js';
import { adjustForMonospace } from './fixed-font-size.js';
import { isInert } from './properties/inert.js';
import type { ValueContext } from './properties/property.js';
import { type Longhand, longhandNamed, shorthandNamed } from './properties/table.js';
import type { ColorContext, ColorScheme } from './values/color.js';
import type { FontUnit, UnitContext } from './values/numeric.js';
import { resolveCustomProperties, substituteVariables, type VariableEnvironment } from './variables.js';

export interface ComputeEnvironment extends VariableEnvironment {
  readonly isHtml?: boolean;
  readonly rootFontSize: number;
  readonly viewport: Size;
  /** The scheme that the user prefers. */
  readonly colorScheme: ColorScheme;
  readonly measureFont?: MeasureFont;
  warn(code: string, message: string, source?: Declaration): void;
}

/** How many ems a unit is in the font of a style. */
export type MeasureFont = (style: ComputedStyle, unit: FontUnit) => number;

interface Setting {
  readonly longhand: Longhand;
  readonly text: string;
  readonly source: Declaration;
  /** Whether it came through `var()`, which makes a bad value unset the property rather than be skipped. */
  readonly substituted: boolean;
  /** What it sets instead where text runs from right to left. */
  readonly mirrored?: Longhand;
}

/** Other values are measured against these, in this order. */
const FIRST = ['direction', 'color-scheme', 'font-size', 'color', 'font-family', 'font-weight', 'font-style'].map(
  longhandNamed,
);

const ALIASED_PREFIX =
  /^-webkit-(?=animation|transition|transform|filter|clip-path|mask|back|border-radius|box-s|flex|align|justify|order)/;

const DECORATIONS_IN_EFFECT = (longhandNamed('text-decorations-in-effect') as Longhand).index;

/** Computes a style from declarations that run from weakest to strongest. An invalid one yields to the next. */
export function computeStyle(
  declarations: readonly Declaration[],
  parent: ComputedStyle,
  environment: ComputeEnvironment,
): ComputedStyle {
  const custom = resolveCustomProperties(declarations, parent.custom, environment, () =>
    variableContext(declarations, parent, environment),
  );
  const settings: Setting[] = [];
  for (const declaration of declarations) settings.push(...settingsOf(declaration, custom, environment));
  settings.reverse();
  const style = parent.forChild(custom);
  const { measureFont } = environment;
  let measured = parent;
  const context: { -readonly [Key in keyof ValueContext]: ValueContext[Key] } = {
    fontSize: parent.fontSize,
    rootFontSize: environment.rootFontSize,
    viewport: environment.viewport,
    colorScheme: usedColorScheme(parent.colorScheme, environment.colorScheme),
    currentColor: parent.color as Color,
    emsOf: measureFont && ((unit) => measureFont(measured, unit)),
    inherited: undefined,
    fromAttribute: false,
  };
  const settled: Longhand[] = [];
  let fontSize: string | undefined;
  const apply = (setting: Setting): void => {
    const { text, source, substituted, mirrored } = setting;
    const longhand = mirrored && style.direction === 'rtl' ? mirrored : setting.longhand;
    if (settled.includes(longhand)) return;
    context.inherited = parent.at(longhand.index);
    context.fromAttribute = source.fromAttribute ?? false;
    const value = computeValue(longhand, text, context);
    if (text.length === 7 && text.toLowerCase() === 'inherit') parent.noteHeir(longhand);
    if (value === undefined) warnOfValue(source, environment);
    else style.set(longhand.index, value);
    if (value !== undefined && longhand.name === 'font-size') fontSize = text;
    if (value !== undefined || substituted) settled.push(longhand);
  };
  for (const first of FIRST) {
    const before = settled.length;
    for (const setting of settings) if (setting.longhand === first) apply(setting);
    if (settled.length === before) continue;
    context.colorScheme = usedColorScheme(style.colorScheme, environment.colorScheme);
    context.fontSize = style.fontSize;
    context.currentColor = style.color;
  }
  adjustForMonospace(style, fontSize, environment.isHtml ?? false);
  context.fontSize = style.fontSize;
  measured = style;
  for (const setting of settings) apply(setting);
  if (style.textDecorationLine.length > 0) {
    style.set(DECORATIONS_IN_EFFECT, [...new Set([...parent.textDecorationsInEffect, ...style.textDecorationLine])]);
  }
  return style;
}

/** Variables are worked out first, so an element's own font size counts for them only where it needs none. */
function variableContext(
  declarations: readonly Declaration[],
  parent: ComputedStyle,
  environment: ComputeEnvironment,
): UnitContext & ColorContext {
  const own = declarations.filter(
    ({ name, value }) => /^(font(-size)?|color-scheme)$/.test(name) && !value.includes('var('),
  );
  const { fontSize, colorScheme } = own.length > 0 ? computeStyle(own, parent, environment) : parent;
  const { rootFontSize, viewport } = environment;
  return { fontSize, rootFontSize, viewport, colorScheme: usedColorScheme(colorScheme, environment.colorScheme) };
}

function computeValue(longhand: Longhand, text: string, context: ValueContext): unknown {
  switch (text.length > 12 ? '' : text.toLowerCase()) {
    case 'inherit':
      return context.inherited;
    case 'initial':
      return longhand.initial;
    case 'unset':
    case 'revert':
    case 'revert-layer':
      return longhand.inherited ? context.inherited : longhand.initial;
    default:
      return text === '' ? undefined : longhand.type.parse(text, context);
  }
}

function settingsOf(source: Declaration, custom: CustomProperties, environment: ComputeEnvironment): Setting[] {
  if (source.name.startsWith('--')) return [];
  const substituted = source.value.includes('(') && /var\(/i.test(source.value);
  const text = substituted
    ? (substituteVariables(source.value, (name) => custom.get(name), environment.budget) ?? 'unset')
    : source.value;
  environment.budget.allocate(cssBytes(text));
  const name = source.name[0] === '-' ? source.name.replace(ALIASED_PREFIX, '') : source.name;
  const longhand = longhandNamed(name);
  const shorthand = shorthandNamed(name);
  // `overflow` and `inline-size` are longhands to SVG, and stand for others on a CSS box.
  const own = longhand ? [{ longhand, text, source, substituted }] : [];
  if (!shorthand || (name === 'inline-size' && source.fromAttribute)) {
    if (!longhand && !isInert(name, text))
      environment.warn('unsupported-property', `The property ${quote(name)} is not supported`, source);
    return own;
  }
  const isKeyword = /^(inherit|initial|unset|revert(-layer)?)$/i.test(text);
  const parts = isKeyword ? {} : shorthand.expand(text);
  if (!parts) warnOfValue(source, environment);
  if (!parts && !substituted) return [];
  const others = shorthand.longhands.map((part) => ({
    longhand: longhandNamed(part) as Longhand,
    text: isKeyword ? text : (parts?.[part] ?? (parts ? 'initial' : 'unset')),
    source,
    substituted,
    mirrored: shorthand.isLogical ? longhandNamed(mirror(part)) : undefined,
  }));
  return longhand ? [...own, ...others] : others;
}

const mirror = (name: string): string => name.replace(/left|right/, (side) => (side === 'left' ? 'right' : 'left'));

function warnOfValue(source: Declaration, environment: ComputeEnvironment): void {
  environment.warn('bad-value', `${quote(source.value)} is not a supported value of ${source.name}`, source);
}

/** With no `color-scheme`, a browser stays light. Here the option is a request, so it is followed. */
function usedColorScheme(supported: string, preferred: ColorScheme): ColorScheme {
  if (supported === 'normal' || supported.includes(preferred)) return preferred;
  return supported.includes('dark') ? 'dark' : 'light';
}
