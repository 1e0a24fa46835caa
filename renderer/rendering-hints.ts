/** Switches that trade quality for speed over a whole scene. */
export interface RenderingHints {
  /** Off gives every shape hard edges. */
  readonly antialias: boolean;
  /** Off scales every image by its nearest pixel. */
  readonly smoothImages: boolean;
}

export const DEFAULT_RENDERING_HINTS: RenderingHints = { antialias: true, smoothImages: true };
