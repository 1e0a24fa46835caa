import { dataViewOf } from '../../formats/bytes.js';
import { type ReadBytes, type TableDirectory, tagAt } from './sfnt.js';

export type Range = readonly [number, number];
export type Slant = 'normal' | 'italic' | 'oblique';

/** What font matching compares. A variable font covers a range. */
export interface FaceTraits {
  readonly weight: Range;
  /** In percent of the normal width. */
  readonly stretch: Range;
  readonly slant: Slant;
  /** In degrees, clockwise. */
  readonly angle: Range;
}

/** The angle of `italic`, and of `oblique` alone. */
export const USUAL_ANGLE = 14;

export function slantTraits(slant: Slant, angle?: Range): Pick<FaceTraits, 'slant' | 'angle'> {
  return { slant, angle: angle ?? (slant === 'normal' ? [0, 0] : [USUAL_ANGLE, USUAL_ANGLE]) };
}

export interface FaceDescription extends FaceTraits {
  /** The typographic family first, then the legacy and translated names. */
  readonly families: readonly string[];
  /** The full and PostScript names, which `local()` asks for. */
  readonly fullNames: readonly string[];
  readonly axes: ReadonlyMap<string, Range>;
  readonly hasColor: boolean;
  /** It has a box or a blank for every character, and a true glyph for none. */
  readonly isLastResort: boolean;
  /** Its colour glyphs are in an `SVG` table alone. */
  readonly needsSvg: boolean;
  /** Its ligatures and joined forms are in Apple's `morx` table alone. */
  readonly needsMorx: boolean;
}

export const WIDTH_CLASSES: readonly number[] = [50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200];

const NameId = { family: 1, full: 4, postScript: 6, typographicFamily: 16 };
const LAST_RESORT_FLAG = 1 << 14;
const LONGEST_NAME = 256;
const MOST_NAMES = 256;
const LONGEST_TABLE = 2 ** 18;

/** Describes a face from a few small tables, so that a host's fonts can be listed without reading them. */
export function describeFace(read: ReadBytes, tables: TableDirectory): FaceDescription {
  const table = (tag: string, mostBytes = LONGEST_TABLE): Uint8Array | undefined => {
    const entry = tables.get(tag);
    return entry && read(entry.offset, Math.min(entry.length, mostBytes));
  };
  for (const tag of ['cmap', 'head', 'hmtx']) if (!tables.has(tag)) throw new Error(`it has no ${tag} table`);
  const names = readNames(table('name'));
  const named = (...ids: number[]): string[] => [...new Set(ids.flatMap((id) => names.get(id) ?? []))];
  const axes = readAxes(table('fvar'));
  const head = dataViewOf(table('head', 54) as Uint8Array);
  const { weight, stretch, slant } = readStyle(table('OS/2', 64), head);
  const families = named(NameId.typographicFamily, NameId.family);
  const hasColor = ['COLR', 'CBDT', 'sbix'].some((tag) => tables.has(tag));
  // The axis turns the other way from CSS.
  const slnt = axes.get('slnt');
  return {
    families,
    fullNames: named(NameId.full, NameId.postScript),
    weight: axes.get('wght') ?? weight,
    stretch: axes.get('wdth') ?? stretch,
    ...slantTraits(slant, slnt ? [-slnt[1], -slnt[0]] : axes.get('ital')?.[0] === 0 ? [0, USUAL_ANGLE] : undefined),
    axes,
    hasColor,
    isLastResort:
      (head.getUint16(16) & LAST_RESORT_FLAG) !== 0 || /last ?resort|adobe ?(blank|notdef)/i.test(families[0]),
    needsSvg: tables.has('SVG ') && !hasColor,
    needsMorx: tables.has('morx') && !tables.has('GSUB'),
  };
}

function readStyle(os2: Uint8Array | undefined, head: DataView): Omit<FaceTraits, 'angle'> {
  if (!os2 || os2.length < 64) {
    const macStyle = head.getUint16(44);
    return {
      weight: macStyle & 1 ? [700, 700] : [400, 400],
      stretch: [100, 100],
      slant: macStyle & 2 ? 'italic' : 'normal',
    };
  }
  const view = dataViewOf(os2);
  const weightClass = view.getUint16(4) || 400;
  // Some old fonts count weights from 1 to 9.
  const weight = weightClass < 10 ? weightClass * 100 : weightClass;
  const stretch = WIDTH_CLASSES[view.getUint16(6) - 1] ?? 100;
  const selection = view.getUint16(62);
  const slant = selection & 0x200 ? 'oblique' : selection & 1 ? 'italic' : 'normal';
  return { weight: [weight, weight], stretch: [stretch, stretch], slant };
}

function readNames(table: Uint8Array | undefined): Map<number, string[]> {
  const names = new Map(Object.values(NameId).map((id): [number, string[]] => [id, []]));
  if (!table || table.length < 6) return names;
  const view = dataViewOf(table);
  const end = Math.min(6 + 12 * view.getUint16(2), table.length - 11);
  for (let record = 6; record < end; record += 12) {
    const list = names.get(view.getUint16(record + 6));
    const isMacintosh = view.getUint16(record) === 1;
    if (!list || list.length > MOST_NAMES || (isMacintosh && view.getUint16(record + 2) !== 0)) continue;
    const start = view.getUint16(4) + view.getUint16(record + 10);
    const bytes = table.subarray(start, start + Math.min(view.getUint16(record + 8), LONGEST_NAME));
    let text = '';
    for (let at = 0; at < bytes.length; at++) {
      text += String.fromCharCode(isMacintosh ? bytes[at] : (bytes[at] << 8) | bytes[++at]);
    }
    if (text) list.push(text);
  }
  return names;
}

function readAxes(fvar: Uint8Array | undefined): Map<string, Range> {
  const axes = new Map<string, Range>();
  if (!fvar) return axes;
  const view = dataViewOf(fvar);
  for (let axis = 0; axis < view.getUint16(8); axis++) {
    const at = view.getUint16(4) + axis * view.getUint16(10);
    axes.set(tagAt(fvar, at), [view.getInt32(at + 4) / 65536, view.getInt32(at + 12) / 65536]);
  }
  return axes;
}
