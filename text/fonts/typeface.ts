import { getOrCreate, RecentCache } from '../../core/collections.js';
import type { Path } from '../../geometry/path.js';
import type { GlyphFont } from '../../gvt/glyph-run-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { TextRuntime } from '../runtime.js';
import { readBitmapGlyph } from './bitmap-glyph.js';
import { paintColorGlyph } from './color-glyph.js';
import type { FaceDescription } from './face-description.js';
import type { Variations } from './font-face.js';
import { drawGlyph, embolden } from './glyph-outline.js';
import { type HarfBuzz, tagOf } from './harfbuzz.js';
import { hasKernFeature, KernTable } from './kern-table.js';
import { writeSfnt } from './sfnt.js';
import { type ShapedCluster, type ShapingRequest, shapeRun } from './shape-run.js';
import { VerticalMetrics } from './vertical-metrics.js';

/** In ems. Each is positive in its usual direction: the underline below the baseline, the strikeout above it. */
export interface FontMetrics {
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly xHeight: number;
  readonly underlineOffset: number;
  readonly underlineThickness: number;
  readonly strikeoutOffset: number;
}

const LONGEST_CACHED_RUN = 128;
const MOST_VARIATIONS = 64;

/** A face at one setting of its variation axes. It keeps what it has shaped and drawn. */
export class Typeface implements GlyphFont {
  readonly name: string;
  readonly variations: Variations;
  readonly unitsPerEm: number;
  readonly metrics: FontMetrics;
  readonly hasColor: boolean;
  readonly #runtime: TextRuntime;
  readonly #harfBuzz: HarfBuzz;
  readonly #font: number;
  readonly #glyphs = new Map<number, number>();
  readonly #outlines = new Map<number, Path>();
  readonly #pictures = new Map<number, GraphicsNode | null>();
  readonly #runs = new RecentCache<string, readonly ShapedCluster[]>(512);
  readonly #kern: KernTable | undefined;
  #vertical: VerticalMetrics | undefined;

  constructor(runtime: TextRuntime, face: number, variations: Variations, description: FaceDescription) {
    const harfBuzz = runtime.harfBuzz();
    const { c, scratch } = harfBuzz;
    this.#runtime = runtime;
    this.#harfBuzz = harfBuzz;
    this.#font = harfBuzz.createFont(this, face);
    this.name = description.fullNames.at(-1) ?? description.families[0] ?? '';
    this.variations = variations;
    this.hasColor = description.hasColor;
    this.unitsPerEm = c.hb_face_get_upem(face);
    const settings = variations.slice(-MOST_VARIATIONS);
    for (const [index, [tag, value]] of settings.entries()) {
      harfBuzz.view.setInt32(scratch + 8 * index, tagOf(tag), true);
      harfBuzz.view.setFloat32(scratch + 8 * index + 4, value, true);
    }
    if (settings.length > 0) c.hb_font_set_variations(this.#font, scratch, settings.length);
    const needsKern =
      harfBuzz.tableOf(this.#font, 'kern').length > 0 && !hasKernFeature(harfBuzz.tableOf(this.#font, 'GPOS'));
    this.#kern = needsKern ? new KernTable(harfBuzz.tableOf(this.#font, 'kern').slice()) : undefined;
    this.metrics = this.#readMetrics();
  }

  /** The glyph of a character, or 0. */
  glyphOf(codePoint: number): number {
    return (
      this.#glyphs.get(codePoint) ??
      getOrCreate(this.#glyphs, codePoint, () => this.#harfBuzz.glyphOf(this.#font, codePoint))
    );
  }

  /** In ems, or `undefined` when the character is missing. */
  advanceOf(character: string): number | undefined {
    const glyph = this.glyphOf(character.codePointAt(0) ?? 0);
    return glyph ? this.glyphAdvance(glyph) / this.unitsPerEm : undefined;
  }

  /** In font units. */
  glyphAdvance(glyph: number): number {
    return this.#harfBuzz.c.hb_font_get_glyph_h_advance(this.#font, glyph);
  }

  table(tag: string): Uint8Array {
    return this.#harfBuzz.tableOf(this.#font, tag);
  }

  fileWith(tags: readonly string[]): Uint8Array {
    const present = tags.filter((tag) => this.table(tag).length > 0);
    return writeSfnt(new Map(present.map((tag) => [tag, this.table(tag).slice()])));
  }

  shape(request: ShapingRequest): readonly ShapedCluster[] {
    const { text, before, after, direction, features, language } = request;
    const shape = (): ShapedCluster[] => shapeRun(this.#harfBuzz, this.#font, request, this.#kern);
    if (text.length > LONGEST_CACHED_RUN) return shape();
    return getOrCreate(this.#runs, `${direction}${features}\0${language}\0${before}\0${after}\0${text}`, shape);
  }

  /** Shapes characters that stand upright in a vertical line. */
  shapeUpright(request: ShapingRequest): ShapedCluster[] {
    const features = ['vert=1,kern=0,liga=0,clig=0', request.features].filter(Boolean).join();
    this.#vertical ??= new VerticalMetrics(this, (tag) => this.#harfBuzz.tableOf(this.#font, tag).slice());
    const vertical = this.#vertical;
    return this.shape({ ...request, direction: 'ltr', features }).map((cluster) => vertical.stand(cluster));
  }

  /** In font units, with y up. `growth` thickens it by that many font units. */
  outline(glyph: number, growth = 0): Path {
    const key = glyph + Math.round(growth) * 2 ** 24;
    let outline = this.#outlines.get(key);
    if (!outline) {
      outline =
        key === glyph
          ? drawGlyph(this.#harfBuzz, this.#font, glyph)
          : embolden(this.outline(glyph), Math.round(growth));
      this.#outlines.set(key, outline);
    }
    return outline;
  }

  /** The scene of a colour glyph, in the space of its outline. It is shared, and must not be given a parent. */
  picture(glyph: number): GraphicsNode | null {
    if (!this.hasColor) return null;
    return getOrCreate(
      this.#pictures,
      glyph,
      () =>
        paintColorGlyph(this.#harfBuzz, this, this.#font, glyph) ??
        readBitmapGlyph(this.#runtime, this.#font, glyph, this.unitsPerEm),
    );
  }

  #readMetrics(): FontMetrics {
    const { c, scratch } = this.#harfBuzz;
    const read = (tag: string): number =>
      c.hb_ot_metrics_get_position(this.#font, tagOf(tag), scratch)
        ? this.#harfBuzz.view.getInt32(scratch, true) / this.unitsPerEm
        : 0;
    const ascent = read('hasc') || read('hcla') || 0.8;
    const letter = this.glyphOf(0x78);
    const xHeight =
      read('xhgt') || (letter && (this.outline(letter).bounds?.height ?? 0) / this.unitsPerEm) || ascent * 0.56;
    return {
      ascent,
      descent: -read('hdsc'),
      lineGap: read('hlgp'),
      xHeight,
      underlineOffset: -read('undo') || 0.1,
      underlineThickness: read('unds') || 1 / 14,
      strikeoutOffset: read('stro') || xHeight / 2,
    };
  }
}
