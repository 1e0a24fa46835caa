import { ANIMATION_PROPERTIES, ANIMATION_SHORTHANDS } from './animation.js';
import { BACKGROUND_PROPERTIES, BACKGROUND_SHORTHANDS } from './background.js';
import { BOX_PROPERTIES, BOX_SHORTHANDS } from './box.js';
import { BOX_CONTENT_PROPERTIES, BOX_CONTENT_SHORTHANDS } from './box-content.js';
import { BOX_LAYOUT_PROPERTIES, BOX_LAYOUT_SHORTHANDS } from './box-layout.js';
import { COMPOSITING_PROPERTIES } from './compositing.js';
import { FILTER_PROPERTIES } from './filters.js';
import { GEOMETRY_PROPERTIES } from './geometry.js';
import { MASK_PROPERTIES, MASK_SHORTHANDS } from './masks.js';
import { PAINTING_PROPERTIES, PAINTING_SHORTHANDS } from './painting.js';
import type { Property, Shorthand } from './property.js';
import { TEXT_PROPERTIES, TEXT_SHORTHANDS } from './text.js';
import { FONT_PROPERTIES, FONT_SHORTHANDS } from './text-font.js';

/** Every longhand, by its name in camel case. The cascade, animation and invalidation all read this one table. */
const TABLE = [
  FONT_PROPERTIES,
  TEXT_PROPERTIES,
  PAINTING_PROPERTIES,
  COMPOSITING_PROPERTIES,
  MASK_PROPERTIES,
  GEOMETRY_PROPERTIES,
  FILTER_PROPERTIES,
  ANIMATION_PROPERTIES,
  BOX_PROPERTIES,
  BOX_LAYOUT_PROPERTIES,
  BACKGROUND_PROPERTIES,
  BOX_CONTENT_PROPERTIES,
] as const;

type Merged<Groups> = Groups extends readonly [infer First, ...infer Rest] ? First & Merged<Rest> : unknown;
type Rows = Merged<typeof TABLE>;

export type PropertyValues = { readonly [Key in keyof Rows]: Rows[Key]['initial'] };

export interface Longhand extends Property<unknown> {
  readonly key: keyof PropertyValues;
  /** As CSS spells it. */
  readonly name: string;
  readonly index: number;
}

export const LONGHANDS: readonly Longhand[] = TABLE.flatMap((group) => Object.entries<Property<unknown>>(group)).map(
  ([key, { type, initial, inherited, attribute }], index) => ({
    type,
    initial,
    inherited,
    attribute,
    key: key as keyof PropertyValues,
    name: key.replace(/[A-Z]/g, '-$&').toLowerCase(),
    index,
  }),
);

const LONGHANDS_BY_NAME = new Map(LONGHANDS.map((longhand) => [longhand.name, longhand]));
const SHORTHANDS = new Map<string, Shorthand>(
  Object.entries({
    all: {
      longhands: LONGHANDS.map(({ name }) => name).filter(
        (name) => !/^(direction|unicode-bidi|locale|-internal.*)$/.test(name),
      ),
      expand: () => undefined,
    },
    ...FONT_SHORTHANDS,
    ...TEXT_SHORTHANDS,
    ...BOX_SHORTHANDS,
    ...BOX_LAYOUT_SHORTHANDS,
    ...BACKGROUND_SHORTHANDS,
    ...BOX_CONTENT_SHORTHANDS,
    ...PAINTING_SHORTHANDS,
    ...MASK_SHORTHANDS,
    ...ANIMATION_SHORTHANDS,
  }),
);

/** The shorthands that SVG also has as attributes, and the attributes that are inherited as properties are. */
const SHORTHAND_ATTRIBUTES = new Set([
  'mask',
  'font-variant',
  'text-decoration',
  'white-space',
  'xml:space',
  'xml:lang',
  'lang',
]);

export function longhandNamed(name: string): Longhand | undefined {
  return LONGHANDS_BY_NAME.get(name);
}

export function shorthandNamed(name: string): Shorthand | undefined {
  return SHORTHANDS.get(name);
}

export function isPresentationAttribute(name: string): boolean {
  return LONGHANDS_BY_NAME.get(name)?.attribute ?? SHORTHAND_ATTRIBUTES.has(name);
}
