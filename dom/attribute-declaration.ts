export type AttributeType =
  | 'length'
  /** A length that may be `auto`. */
  | 'size'
  | 'length-list'
  | 'number'
  /** A number or a percentage. */
  | 'fraction'
  | 'integer'
  /** One value for both axes, or one for each. */
  | 'number-pair'
  | 'integer-pair'
  | 'number-list'
  | 'keyword'
  | 'boolean'
  | 'string'
  | 'transform'
  | 'view-box'
  | 'aspect-ratio'
  | 'points'
  | 'path'
  | 'orient';

/** All that the bridges, SMIL and the SVG DOM know of an attribute that is no CSS property. */
export interface Attribute<Keyword extends string = string> {
  readonly name: string;
  readonly type: AttributeType;
  /** Stands in for a value that is absent or invalid. */
  readonly initial: string;
  readonly animates: boolean;
  /** The SVG DOM numbers these from 1. */
  readonly keywords: readonly Keyword[];
  /** Keywords that are valid too, but newer than the numbering. */
  readonly unnumbered: readonly Keyword[];
}

type Row<Keyword extends string = never> = Omit<Attribute<Keyword>, 'name'>;
export type Attributes = Readonly<Record<string, Attribute>>;

const NONE: readonly never[] = [];

export function row(type: AttributeType, initial = '', animates = true): Row {
  return { type, initial, animates, keywords: NONE, unnumbered: NONE };
}

export function keyword<const Keyword extends string, const Newer extends string = never>(
  initial: NoInfer<Keyword>,
  keywords: readonly Keyword[],
  unnumbered: readonly Newer[] = NONE,
): Row<NoInfer<Keyword | Newer>> {
  return { type: 'keyword', initial, animates: true, keywords, unnumbered };
}

/** Gives each row its name. */
export function declare<Rows extends Record<string, Row<string>>>(
  rows: Rows,
): { readonly [Name in keyof Rows]: Rows[Name] & { readonly name: string } } {
  const declared: Record<string, Attribute> = {};
  for (const name in rows) {
    const { type, initial, animates, keywords, unnumbered } = rows[name];
    declared[name] = { name, type, initial, animates, keywords, unnumbered };
  }
  return declared as never;
}
