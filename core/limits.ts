/** What one document may cost. Each default lies above what real documents need. */
export interface Limits {
  /** Bytes of a document or resource as read. A 30 MB photo is 40 MB in base64. */
  inputBytes: number;
  /** Bytes after gunzip, which can grow a file a thousandfold. */
  decompressedBytes: number;
  /** Characters that XML entities and attribute defaults add in all. Nested entities grow exponentially. */
  entityExpansion: number;
  /** Characters that `var()` and `@import` expand to in all. They nest as entities do. */
  variableExpansion: number;
  /** Nesting of elements, counted through references. Building and painting recurse once a level. */
  depth: number;
  /**
   * Elements built in one pass, counted after `use`, marker, clip and sXBL expansion. Unless the host sets it, it grows
   * with the size of the input as stored.
   */
  elements: number;
  /**
   * Bytes that trees, style sheets, lists, fonts and the scene take, by an estimate that is the same on every machine.
   * Pixels are counted apart. Unless the host sets it, it grows with the size of the input as stored.
   */
  memory: number;
  /** Characters of path data and point lists parsed in one pass. Each can become two coordinates. */
  pathData: number;
  /** Elements visited to test one selector on one element. Each level of `:is()` or `:has()` can multiply them. */
  selectorSteps: number;
  /** Pixels of a picture held in memory, at 4 bytes each. */
  outputPixels: number;
  /** Pixels of a picture that is streamed in strips, which costs time rather than memory. */
  streamedPixels: number;
  /** Pixels of all layers alive at once. Each level of opacity, masking or filtering holds one. */
  layerPixels: number;
  /** Pixels of the images decoded in one pass, at the size that they are decoded at. A few kilobytes of PNG can declare gigabytes. */
  imagePixels: number;
  /** Dashes on one path. A tiny dash on a long path makes millions of segments. */
  dashes: number;
  /** For one path, the square of the edges that cross a row, times its rows. */
  pathWork: number;
  /** Nodes painted in one pass. Markers, masks and patterns share their content, so nesting them multiplies it. */
  paintedNodes: number;
  /** Pixel operations of all filters in one pass: each primitive's pixels, times its cost a pixel. */
  filterWork: number;
  /** Intervals worked out for one seek. Animations that start each other can make any number. */
  animationIntervals: number;
  /** Pixels of all frames of an exported animation. A few bytes can ask for ten minutes of very large ones. */
  animationPixels: number;
  /** Milliseconds of processor time that a whole exported animation is on course to take: the net under costly frames. */
  animationMilliseconds: number;
  /** Nesting of sXBL shadow trees. A definition can use its own element. */
  bindingDepth: number;
  /**
   * Milliseconds of processor time for one synchronous step, such as parsing, building or painting: the net under costs that no count
   * foresees. Unless the host sets it, it grows with a large input and with a large size that the host asks for.
   */
  stepMilliseconds: number;
  /** Milliseconds for a whole render, frame or update, waiting included. It is the host's to set. */
  milliseconds: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  inputBytes: 256 * 2 ** 20,
  decompressedBytes: 64 * 2 ** 20,
  entityExpansion: 10_000_000,
  variableExpansion: 20_000_000,
  depth: 1024,
  elements: 1_000_000,
  memory: 640 * 2 ** 20,
  pathData: 128_000_000,
  selectorSteps: 5_000_000,
  outputPixels: 64_000_000,
  streamedPixels: 1_000_000_000,
  layerPixels: 100_000_000,
  imagePixels: 110_000_000,
  dashes: 1_000_000,
  pathWork: 1e14,
  paintedNodes: 5_000_000,
  filterWork: 2_000_000_000,
  animationIntervals: 1_000_000,
  animationPixels: 4_000_000_000,
  animationMilliseconds: 300_000,
  bindingDepth: 64,
  stepMilliseconds: 6000,
  milliseconds: Number.POSITIVE_INFINITY,
});
