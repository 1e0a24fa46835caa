// The layout of what JavaScript writes and WebAssembly reads. Both compilers take this file.

export enum Opcode {
  clear,
  /** Fills or strokes a path. */
  shape,
  /** Paints through coverage that was worked out before. */
  coverage,
  glyphs,
  /** Paints every pixel of the window. */
  flood,
  composite,
  premultiply,
  unpremultiply,
}

export const COMMAND_BYTES = 168;

/**
 * The 32-bit words of a command. A `base` is the address that pixel (0, 0) of the device would have, so that no pixel
 * is found by the corner of a surface.
 */
export enum Word {
  opcode,
  /** The window: the device pixels that the command may change. */
  left,
  top,
  right,
  bottom,
  flags,
  targetBase,
  targetStride,
  clipBase,
  /** 0 where the window is all that clips. */
  clipStride,
  /** The address of a shader, or 0 for `color`. */
  shader,
  color,
  /** The opacity, where 1 is `FULL_OPACITY`. */
  opacity,
  /** The base of pixels or coverage, or the address of a path's coordinates or of a list of glyphs. */
  source,
  sourceStride,
  /** Of verbs or glyphs. */
  count,
  verbs,
  /** A `Compositing`, or the pen's cap and, a byte higher, its join. */
  mode,
  /** The address of the distances at which each dash and gap of one period ends. */
  dashes,
  dashCount,
}

/** The 64-bit numbers of a command, which follow its words. */
export enum Real {
  a = 10,
  b,
  c,
  d,
  e,
  f,
  penWidth,
  miterLimit,
  dashOffset,
}

export enum Flag {
  antialias = 1,
  evenOdd = 2,
  stroke = 4,
  /** The coordinates are the box of an ellipse. */
  ellipse = 8,
  /** The target holds one byte of coverage a pixel. */
  coverageTarget = 16,
  /** Each pixel is the mean of 4 x 4 smaller ones, so that overlapping parts of the shape count once. */
  oversampled = 32,
}

/** Times a coverage of 255, over 256, it gives the largest 15-bit weight. */
export const FULL_OPACITY = 32_896;

export enum Cap {
  butt,
  round,
  square,
}

export enum Join {
  miter,
  round,
  bevel,
  miterClip,
}

/** The blend modes, in the order of `BLEND_MODES`, and then the ways of masking. */
export enum Compositing {
  normal,
  multiply,
  screen,
  overlay,
  darken,
  lighten,
  colorDodge,
  colorBurn,
  hardLight,
  softLight,
  difference,
  exclusion,
  hue,
  saturation,
  color,
  luminosity,
  plusLighter,
  alphaMask,
  luminanceMask,
  linearLuminanceMask,
}

/** A glyph in a list is its address, left, top, stride and height. The stride is a multiple of 16. */
export const GLYPH_BYTES = 20;
export const WIDEST_GLYPH = 256;

export enum ShaderKind {
  linear,
  concentric,
  twoPoint,
  conic,
  nearest,
  bilinear,
  cubic,
  /** The mean over what a pixel covers. */
  area,
}

/** What lies beyond the ends of a gradient or the edges of an image. */
export enum Extend {
  pad,
  repeat,
  reflect,
  transparent,
}

export const SHADER_BYTES = 128;

export enum ShaderWord {
  kind,
  extend,
  /** The address of an image's first pixel, or of a gradient's intervals. */
  source,
  /** For a gradient, the number of intervals. */
  width,
  height,
  stride,
  /** Where the first pixel lies in the image's space. */
  left,
  top,
}

export enum ShaderReal {
  /** A whole pixel of the device, from which the matrix measures. */
  originX = 4,
  originY,
  /** From the device to the shader's space. */
  a,
  b,
  c,
  d,
  e,
  f,
  /** A radial gradient has its focus at the origin, and its centre this far along the x axis. */
  centerX,
  focalRadius,
  radiusGrowth,
}

/** An interval of a gradient is ten 32-bit floats: its start, its end, the colour at its start, and the colour's slope. */
export const INTERVAL_BYTES = 40;

/** The working memory of one thread. */
export const SCRATCH_BYTES = 3 * 1024 * 1024 + 128 * 1024;
/** The module's constants lie below this. Its tables start with 256 floats: the linear light of each sRGB level. */
export const TABLES_START = 8192;
export const HEAP_START = 32_768;

/** How far back deflate can refer. */
export const WINDOW_BYTES = 32_768;
export const MATCH_TABLE_ENTRIES = 8192;
export const TOKENS_A_BLOCK = 24_576;
/** Two hash tables, their chains, and the tokens of a block. */
export const COMPRESSOR_BYTES = MATCH_TABLE_ENTRIES * 8 + WINDOW_BYTES + TOKENS_A_BLOCK * 4;
