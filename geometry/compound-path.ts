import { sameValue } from '../core/values.js';
import { isAxisAligned, type Matrix } from './matrix.js';
import { Path, type Verb } from './path.js';
import { PathBuilder } from './path-builder.js';
import { type Rect, transformRect, unionOf } from './rect.js';

export interface PathPart {
  readonly path: Path;
  readonly transform: Matrix;
}

/** Shared outlines, such as glyphs, placed side by side. Their segments are copied out only if someone reads them. */
export class CompoundPath extends Path {
  readonly parts: readonly PathPart[];
  readonly #size: number;
  #whole: Path | undefined;

  constructor(parts: readonly PathPart[]) {
    super(Path.EMPTY.verbs, Path.EMPTY.coordinates);
    this.parts = parts.filter(({ path }) => !path.isEmpty);
    this.#size = this.parts.reduce((sum, { path }) => sum + path.size, 0);
  }

  override get verbs(): readonly Verb[] {
    return this.#joined().verbs;
  }

  override get coordinates(): readonly number[] {
    return this.#joined().coordinates;
  }

  override get size(): number {
    return this.#size;
  }

  override equals(other: Path): boolean {
    return other instanceof CompoundPath && sameValue(this.parts, other.parts);
  }

  protected override computeBounds(): Rect | null {
    return unionOf(this.parts, ({ path, transform }) =>
      isAxisAligned(transform) ? transformRect(transform, path.bounds) : path.transformed(transform).bounds,
    );
  }

  #joined(): Path {
    this.#whole ??= this.parts
      .reduce((builder, { path, transform }) => builder.append(path, transform), new PathBuilder())
      .build();
    return this.#whole;
  }
}
