// https://drafts.csswg.org/css-grid/#track-sizing
import { type Length, parseLength, parseNumber, type UnitContext } from './numeric.js';
import { parseEach, parseFunction, splitTopLevel, unquote, words } from './syntax.js';

export type TrackBreadth = Length | 'auto' | 'min-content' | 'max-content';

export interface TrackSize {
  readonly min: TrackBreadth;
  readonly max: TrackBreadth | { readonly fr: number };
  /** The limit that `fit-content()` gives. */
  readonly fit?: Length;
}

/** A track, the name of the line at that place, or a repetition. */
export type TrackItem =
  TrackSize | string | { readonly count: number | 'auto-fill' | 'auto-fit'; readonly items: readonly TrackItem[] };

export interface TrackList {
  readonly items: readonly TrackItem[];
  readonly text: string;
}

/** `null` is `auto`. */
export type GridLine = { readonly index: number; readonly name: string; readonly isSpan: boolean } | null;

/** The name of each cell, row by row. */
export type GridAreas = readonly (readonly string[])[];

export function parseTrackList(text: string, context: UnitContext): TrackList | undefined {
  const items = text.toLowerCase() === 'none' ? [] : parseItems(text, context, true);
  return items && { items, text };
}

function parseItems(text: string, context: UnitContext, mayRepeat: boolean): TrackItem[] | undefined {
  let isName = false;
  return parseEach(words(text.replace(/[[\]]/g, ' $& ')), (word): TrackItem[] | undefined => {
    if (word === '[' || word === ']') {
      isName = word === '[';
      return [];
    }
    if (isName) return [word];
    const call = parseFunction(word);
    if (call?.name !== 'repeat') {
      const size = parseTrackSize(word.toLowerCase(), context);
      return size && [size];
    }
    const [times, tracks = ''] = splitTopLevel(call.body, ',');
    const count = times === 'auto-fill' || times === 'auto-fit' ? times : Math.round(parseNumber(times) ?? 0);
    const items = mayRepeat ? parseItems(tracks, context, false) : undefined;
    const isValid = items?.some((item) => typeof item !== 'string') && (typeof count === 'string' || count > 0);
    return items && isValid ? [{ count, items }] : undefined;
  })?.flat();
}

function parseTrackSize(text: string, context: UnitContext): TrackSize | undefined {
  const breadth = (part = ''): TrackBreadth | undefined =>
    part === 'auto' || part === 'min-content' || part === 'max-content' ? part : parseLength(part, context);
  const largest = (part = ''): TrackSize['max'] | undefined =>
    /^[\d.]+fr$/.test(part) ? { fr: Number.parseFloat(part) || 0 } : breadth(part);
  const call = parseFunction(text);
  if (call?.name === 'fit-content') {
    const fit = parseLength(call.body, context);
    return fit && { min: 'auto', max: 'max-content', fit };
  }
  const [first, second] = call?.name === 'minmax' ? splitTopLevel(call.body, ',') : [undefined, text];
  const [min, max] = [first === undefined ? (breadth(text) ?? 'auto') : breadth(first), largest(second)];
  return min && max && { min, max };
}

export function parseGridLine(text: string): GridLine | undefined {
  if (text.toLowerCase() === 'auto') return null;
  const all = words(text);
  const items = all.filter((word) => word.toLowerCase() !== 'span');
  const isSpan = items.length < all.length;
  const index = items.map(parseNumber).find((value) => value !== undefined);
  const name = items.find((word) => /^-?[a-z_][\w-]*$/i.test(word)) ?? '';
  const isValid = items.length > 0 && items.length === Number(index !== undefined) + Number(name !== '');
  if (!isValid || index === 0 || !Number.isInteger(index ?? 0) || (isSpan && (index ?? 1) < 0)) return undefined;
  return { index: index ?? 0, name, isSpan };
}

export function formatGridLine(line: GridLine): string {
  return line ? [line.isSpan && 'span', line.index, line.name].filter(Boolean).join(' ') : 'auto';
}

export function parseGridAreas(text: string): GridAreas | undefined {
  if (text.toLowerCase() === 'none') return [];
  const strings = /"[^"]*"|'[^']*'/g;
  const rows = (text.match(strings) ?? []).map((row) => unquote(row).match(/\.+|[^\s.]+/g) ?? []);
  const isValid = text.replace(strings, '').trim() === '' && rows.every((row) => row.length === rows[0].length);
  return isValid ? rows : undefined;
}
