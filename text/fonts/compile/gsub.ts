// https://learn.microsoft.com/typography/opentype/spec/gsub
import { getOrCreate } from '../../../core/collections.js';
import { u16, u32 } from '../sfnt.js';

/** Some glyphs in a row, or just one, that become another. */
export interface Substitution {
  readonly from: readonly number[];
  readonly to: number;
}

const [LIGATURE, EXTENSION] = [4, 7];
const tag = (text: string): number[] => [...text].map((character) => character.charCodeAt(0));

/** A count, and for each part its tag, if it has one, and its offset; then the parts. */
function list(parts: readonly number[][], before: number[] = [], tags?: readonly string[]): number[] {
  let offset = before.length + 2 + parts.length * (tags ? 6 : 2);
  const records = parts.flatMap((part, index) => {
    if (offset > 0xffff) throw new Error('it has too many ligatures');
    const record = [...tag(tags?.[index] ?? ''), ...u16([offset])];
    offset += part.length;
    return record;
  });
  return [before, u16([parts.length]), records, ...parts].flat();
}

/** A ligature of one glyph serves as a single substitution. */
function ligatureSubtable(substitutions: readonly Substitution[]): number[] {
  const byFirst = new Map<number, number[][]>();
  for (const { from, to } of substitutions) {
    getOrCreate(byFirst, from[0], () => []).push(u16([to, from.length, ...from.slice(1)]));
  }
  const firsts = [...byFirst.keys()].sort((a, b) => a - b);
  const sets = firsts.map((first) => list(byFirst.get(first) ?? []));
  const { length } = list(sets, u16([1, 0]));
  if (length > 0xffff) throw new Error('it has too many ligatures');
  return list(sets, u16([1, length])).concat(u16([1, firsts.length, ...firsts]));
}

/** A `GSUB` table with one lookup for each feature, which all scripts share. */
export function writeGsub(features: ReadonlyMap<string, readonly Substitution[]>): Uint8Array {
  const indices = [...features.keys()].map((_, index) => index);
  const script = u16([4, 0, 0, 0xffff, indices.length, ...indices]);
  const scripts = list([script, script], [], ['DFLT', 'arab']);
  const named = list(
    indices.map((index) => u16([0, 1, index])),
    [],
    [...features.keys()],
  );
  // Extension lookups, since each subtable may need all of 16 bits of offset for itself.
  const subtables = [...features.values()].map(ligatureSubtable);
  const lookupBytes = 16;
  const lookups = indices.map((index) => {
    const ahead = (indices.length - index) * lookupBytes - 8 + subtables.slice(0, index).flat().length;
    return [...u16([EXTENSION, 0, 1, 8, 1, LIGATURE]), ...u32([ahead])];
  });
  const header = u16([1, 0, 10, 10 + scripts.length, 10 + scripts.length + named.length]);
  return Uint8Array.from([header, scripts, named, list(lookups), ...subtables].flat());
}
