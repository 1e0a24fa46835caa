import { dataViewOf } from '../../formats/bytes.js';
import type { ShapedCluster } from './shape-run.js';
import type { Typeface } from './typeface.js';

/** Stacks glyphs downwards. This build of HarfBuzz leaves the vertical tables out, so they are read here. */
export class VerticalMetrics {
  readonly #typeface: Typeface;
  readonly #metrics: DataView;
  readonly #advanceCount: number;
  readonly #origins = new Map<number, number>();
  readonly #defaultOrigin: number | undefined;

  constructor(typeface: Typeface, table: (tag: string) => Uint8Array) {
    const [header, origins] = [dataViewOf(table('vhea')), dataViewOf(table('VORG'))];
    this.#typeface = typeface;
    this.#metrics = dataViewOf(table('vmtx'));
    this.#advanceCount = header.byteLength < 36 ? 0 : Math.min(header.getUint16(34), this.#metrics.byteLength >> 2);
    if (origins.byteLength >= 8) this.#defaultOrigin = origins.getInt16(4);
    for (let at = 8; at + 4 <= origins.byteLength; at += 4)
      this.#origins.set(origins.getUint16(at), origins.getInt16(at + 2));
  }

  /** Moves a horizontally shaped cluster so that its origin is at the middle of its top edge. */
  stand({ offset, advance, glyphs }: ShapedCluster): ShapedCluster {
    const { id } = glyphs[0];
    const top = this.#originOf(id);
    return {
      offset,
      advance: advance === 0 ? 0 : this.#advanceOf(id),
      glyphs: glyphs.map((glyph) => ({ id: glyph.id, x: glyph.x - advance / 2, y: glyph.y - top })),
    };
  }

  #advanceOf(glyph: number): number {
    const { metrics, unitsPerEm } = this.#typeface;
    if (this.#advanceCount === 0) return (metrics.ascent + metrics.descent) * unitsPerEm;
    return this.#metrics.getUint16(4 * Math.min(glyph, this.#advanceCount - 1));
  }

  #originOf(glyph: number): number {
    if (this.#defaultOrigin !== undefined) return this.#origins.get(glyph) ?? this.#defaultOrigin;
    const count = this.#advanceCount;
    const bearing = glyph < count ? 4 * glyph + 2 : 2 * (count + glyph);
    const { bounds } = this.#typeface.outline(glyph);
    if (count === 0 || !bounds || bearing + 2 > this.#metrics.byteLength)
      return this.#typeface.metrics.ascent * this.#typeface.unitsPerEm;
    return bounds.y + bounds.height + this.#metrics.getInt16(bearing);
  }
}
