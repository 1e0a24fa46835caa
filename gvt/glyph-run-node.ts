import { sameValue } from '../core/values.js';
import { IDENTITY, invert, type Matrix } from '../geometry/matrix.js';
import type { Path } from '../geometry/path.js';
import { penReach } from '../geometry/pen.js';
import { outset, type Rect, transformRect, union } from '../geometry/rect.js';
import type { GraphicsNode } from './graphics-node.js';
import { ShapeNode } from './shape-node.js';

/** A font at one setting of its axes. Its glyphs are in its own units, with y upwards. */
export interface GlyphFont {
  /** Its PostScript name, where it has one. */
  readonly name: string;
  readonly unitsPerEm: number;
  /** In ems. */
  readonly metrics: { readonly ascent: number; readonly descent: number };
  readonly variations: readonly (readonly [string, number])[];
  outline(glyph: number): Path;
  /** An OpenType table, which is empty where the font has none. Valid until any font is next used. */
  table(tag: string): Uint8Array;
  /** A font file that has only these tables. */
  fileWith(tags: readonly string[]): Uint8Array;
}

export interface PlacedGlyph {
  readonly id: number;
  /** As it is drawn: thickened for a synthetic bold, and empty for a colour glyph. */
  readonly path: Path;
  /** From the font's units to the node's space. */
  readonly transform: Matrix;
}

/** Characters that cannot be taken apart, with one glyph or more. */
export interface PlacedCluster {
  readonly font: GlyphFont;
  readonly characters: string;
  readonly glyphs: readonly PlacedGlyph[];
  /** From the font's units to the node's space, with the origin at the left end of its baseline. */
  readonly transform: Matrix;
  /** Its width in the font's units, with letter spacing. That of a single glyph is without kerning. */
  readonly advance: number;
  /** `ttb` stands upright in a vertical line. */
  readonly direction: 'ltr' | 'rtl' | 'ttb';
  /** Whether its glyphs are in colour, and so are painted by other nodes. */
  readonly isPicture: boolean;
}

/** Text that has been shaped and placed. */
export interface Glyphs {
  readonly outline: Path;
  readonly cellBounds: Rect | null;
  /** In the order of their characters. */
  placedClusters(): PlacedCluster[];
  /** Whether a point is in the cell of a character. */
  contains(x: number, y: number): boolean;
}

/** A run of glyphs. It paints as a shape does, but its geometry and what a pointer hits are its character cells. */
export class GlyphRunNode extends ShapeNode {
  #run: Glyphs;

  constructor(run: Glyphs) {
    super();
    this.#run = run;
  }

  get run(): Glyphs {
    return this.#run;
  }

  set run(run: Glyphs) {
    if (sameValue(run, this.#run)) return;
    this.contentWillChange();
    this.#run = run;
  }

  override get path(): Path {
    return this.#run.outline;
  }

  protected override computeGeometryBounds(): Rect | null {
    return this.#run.cellBounds;
  }

  protected override computeStrokeBounds(): Rect | null {
    return this.#stroked(this.#run.cellBounds, this.style.pen.width / 2);
  }

  protected override computeContentBounds(): Rect | null {
    return union(this.#run.cellBounds, this.#stroked(this.path.bounds, penReach(this.style.pen)));
  }

  protected override hitContent(x: number, y: number): GraphicsNode | null {
    const rule = this.pointerEvents === 'auto' ? 'visiblepainted' : this.pointerEvents;
    const { fill, stroke } = this.style;
    if (
      rule === 'none' ||
      (rule.startsWith('visible') && !this.visible) ||
      (rule.endsWith('painted') && !fill && !stroke)
    )
      return null;
    return this.#run.contains(x, y) ? this : null;
  }

  #stroked(bounds: Rect | null, reach: number): Rect | null {
    const { stroke, penSpace } = this.style;
    if (!stroke || !bounds) return bounds;
    const inPenSpace = outset(transformRect(penSpace ?? IDENTITY, bounds), reach);
    return transformRect(invert(penSpace ?? IDENTITY) ?? IDENTITY, inPenSpace);
  }
}
