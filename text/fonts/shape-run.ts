import { copyOfText, exact, getOrCreate } from '../../core/collections.js';
import { type HarfBuzz, tagOf } from './harfbuzz.js';
import type { KernTable } from './kern-table.js';

export interface ShapingRequest {
  readonly text: string;
  /** The neighbouring characters, which decide how the ends of cursive text join. */
  readonly before: string;
  readonly after: string;
  readonly direction: 'ltr' | 'rtl';
  /** OpenType features such as `liga=0,smcp=1`. A later one wins. */
  readonly features: string;
  readonly language: string;
}

/** In font units from the start of its cluster, with y up. */
export interface Glyph {
  readonly id: number;
  readonly x: number;
  readonly y: number;
}

/** The glyphs of characters that cannot be taken apart. */
export interface ShapedCluster {
  /** The index of its first character in the shaped text. */
  readonly offset: number;
  readonly advance: number;
  readonly glyphs: readonly Glyph[];
}

const DIRECTIONS = { ltr: 4, rtl: 5 };
const RECORD_BYTES = 20;
const FEATURE_BYTES = 16;
const MOST_FEATURES = 128;
/** HarfBuzz keeps each language for ever. */
const MOST_LANGUAGES = 256;

const workspaces = new WeakMap<HarfBuzz, { buffer: number; languages: Map<string, number> }>();

/** Shapes text of one font, script and direction. The clusters come in logical order. */
export function shapeRun(harfBuzz: HarfBuzz, font: number, request: ShapingRequest, kern?: KernTable): ShapedCluster[] {
  const { c, scratch } = harfBuzz;
  const { text, before, after, direction } = request;
  const language = request.language.slice(0, 64);
  const { buffer, languages } = getOrCreate(workspaces, harfBuzz, () => ({
    buffer: c.hb_buffer_create(),
    languages: new Map(),
  }));
  const whole = before + text + after;
  const characters = harfBuzz.allocate(2 * whole.length);
  const { view } = harfBuzz;
  for (let at = 0; at < whole.length; at++) view.setUint16(characters + 2 * at, whole.charCodeAt(at), true);
  c.hb_buffer_clear_contents(buffer);
  c.hb_buffer_add_utf16(buffer, characters, whole.length, before.length, text.length);
  c.free(characters);
  c.hb_buffer_set_direction(buffer, DIRECTIONS[direction]);
  if (language && !languages.has(language) && languages.size < MOST_LANGUAGES) {
    const { written } = new TextEncoder().encodeInto(language, harfBuzz.bytesAt(scratch, 64));
    languages.set(copyOfText(language), c.hb_language_from_string(scratch, written));
  }
  c.hb_buffer_set_language(buffer, languages.get(language) ?? 0);
  c.hb_buffer_guess_segment_properties(buffer);
  c.hb_shape(font, buffer, scratch, writeFeatures(harfBuzz, request.features));
  const clusters = readClusters(harfBuzz, buffer, before.length);
  if (kern && !/(^|,)kern=0(?!.*kern=)/.test(request.features)) applyKerning(clusters, kern, direction);
  return direction === 'rtl' ? clusters.reverse() : clusters;
}

/** `clusters` run from left to right. Marks and joiners, which take no room, are passed over. */
function applyKerning(clusters: ShapedCluster[], kern: KernTable, direction: 'ltr' | 'rtl'): void {
  const baseOf = ({ glyphs }: ShapedCluster): number => glyphs[direction === 'rtl' ? glyphs.length - 1 : 0].id;
  let previous: number | undefined;
  for (const [index, cluster] of clusters.entries()) {
    if (cluster.advance === 0) continue;
    if (previous !== undefined) {
      const left = clusters[previous];
      const amount = kern.between(baseOf(left), baseOf(cluster));
      if (amount !== 0) clusters[previous] = { ...left, advance: left.advance + amount };
    }
    previous = index;
  }
}

function writeFeatures({ view, scratch }: HarfBuzz, features: string): number {
  const settings = features ? features.split(',').slice(-MOST_FEATURES) : [];
  for (const [index, setting] of settings.entries()) {
    const at = scratch + FEATURE_BYTES * index;
    view.setInt32(at, tagOf(setting), true);
    view.setUint32(at + 4, Number(setting.slice(5)), true);
    view.setUint32(at + 8, 0, true);
    view.setInt32(at + 12, -1, true);
  }
  return settings.length;
}

function readClusters(harfBuzz: HarfBuzz, buffer: number, firstIndex: number): ShapedCluster[] {
  const { c } = harfBuzz;
  const end = c.hb_buffer_get_length(buffer) * RECORD_BYTES;
  const infos = c.hb_buffer_get_glyph_infos(buffer, 0) >>> 0;
  const positions = c.hb_buffer_get_glyph_positions(buffer, 0) >>> 0;
  const { view } = harfBuzz;
  const clusters: ShapedCluster[] = [];
  for (let at = 0; at < end; ) {
    const index = view.getUint32(infos + at + 8, true);
    const glyphs: Glyph[] = [];
    let x = 0;
    for (; at < end && view.getUint32(infos + at + 8, true) === index; at += RECORD_BYTES) {
      glyphs.push({
        id: view.getUint32(infos + at, true),
        x: x + view.getInt32(positions + at + 8, true),
        y: view.getInt32(positions + at + 12, true),
      });
      x += view.getInt32(positions + at, true);
    }
    clusters.push({ offset: index - firstIndex, advance: x, glyphs: exact(glyphs) });
  }
  return clusters;
}
