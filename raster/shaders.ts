import type { Color } from '../core/color.js';
import { clamp } from '../core/values.js';
import { type Matrix, multiply, radians } from '../geometry/matrix.js';
import type { ConicGradientPaint, GradientPaint, GradientStop } from '../gvt/paint.js';
import type { CommandQueue } from './command-queue.js';
import { place } from './placement.js';
import { Extend, INTERVAL_BYTES, SHADER_BYTES, ShaderKind, ShaderReal, ShaderWord } from './protocol.js';

const SPREADS = { pad: Extend.pad, repeat: Extend.repeat, reflect: Extend.reflect };

/** Premultiplied pixels in the rasteriser's memory. */
export interface Texture {
  readonly address: number;
  readonly stride: number;
  /** Where the first pixel lies in the space that is sampled. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** As an opaque pixel. */
export function colorWord({ r, g, b }: Color): number {
  return (clamp(r, 0, 255) + 0.5) | ((clamp(g, 0, 255) + 0.5) << 8) | ((clamp(b, 0, 255) + 0.5) << 16) | 0xff000000;
}

/** `toDevice` leads from the shader's space. Gives the shader's address, or 0 where that space is flattened to a line. */
function writeShader(queue: CommandQueue, kind: ShaderKind, extend: Extend, toDevice: Matrix): number {
  const [a, b, c, d] = toDevice;
  const [originX, originY] = [Math.floor(toDevice[4]), Math.floor(toDevice[5])];
  const scale = 1 / (a * d - b * c);
  if (!Number.isFinite(scale + originX + originY) || scale === 0) return 0;
  // From the shader's origin to the centre of the pixel that holds it.
  const [x, y] = [originX - toDevice[4] + 0.5, originY - toDevice[5] + 0.5];
  const address = queue.reserve(SHADER_BYTES);
  const { words, reals } = queue.instance;
  const at = address / 8;
  words[address / 4 + ShaderWord.kind] = kind;
  words[address / 4 + ShaderWord.extend] = extend;
  reals[at + ShaderReal.originX] = originX;
  reals[at + ShaderReal.originY] = originY;
  reals[at + ShaderReal.a] = d * scale;
  reals[at + ShaderReal.b] = -b * scale;
  reals[at + ShaderReal.c] = -c * scale;
  reals[at + ShaderReal.d] = a * scale;
  reals[at + ShaderReal.e] = (d * x - c * y) * scale;
  reals[at + ShaderReal.f] = (a * y - b * x) * scale;
  return address;
}

/** Whether each pixel of a texture lands on one of the device, so that no sampling is needed. */
export function isPixelForPixel([a, b, c, d, e, f]: Matrix): boolean {
  const isUnit = (along: number, across: number): boolean => Math.abs(Math.abs(along) - 1) < 1e-9 && across === 0;
  const isWhole = (offset: number): boolean => Math.abs(offset - Math.round(offset)) < 1e-3;
  return ((isUnit(a, b) && isUnit(d, c)) || (isUnit(b, a) && isUnit(c, d))) && isWhole(e) && isWhole(f);
}

export function writeTexture(
  queue: CommandQueue,
  texture: Texture,
  toDevice: Matrix,
  kind: ShaderKind,
  extend: Extend,
): number {
  const address = writeShader(queue, isPixelForPixel(toDevice) ? ShaderKind.nearest : kind, extend, toDevice);
  if (address === 0) return 0;
  const { words } = queue.instance;
  const at = address / 4;
  words[at + ShaderWord.source] = texture.address;
  words[at + ShaderWord.width] = texture.width;
  words[at + ShaderWord.height] = texture.height;
  words[at + ShaderWord.stride] = texture.stride;
  words[at + ShaderWord.left] = texture.x;
  words[at + ShaderWord.top] = texture.y;
  return address;
}

/** Gives 0 for a gradient with no extent. */
export function writeGradient(
  queue: CommandQueue,
  gradient: GradientPaint | ConicGradientPaint,
  matrix: Matrix,
): number {
  const shaderIn = (kind: ShaderKind, x: number, y: number, alongX: number, alongY: number): number => {
    const frame = multiply(gradient.transform, [alongX, alongY, -alongY, alongX, x, y]);
    const address = writeShader(queue, kind, SPREADS[gradient.spread], place(matrix, frame));
    if (address !== 0) writeIntervals(queue, address, gradient.stops);
    return address;
  };
  if (gradient.kind === 'linear') {
    const { from, to } = gradient;
    return shaderIn(ShaderKind.linear, from.x, from.y, to.x - from.x, to.y - from.y);
  }
  if (gradient.kind === 'conic') {
    const angle = radians(gradient.angle);
    return shaderIn(ShaderKind.conic, gradient.center.x, gradient.center.y, Math.cos(angle), Math.sin(angle));
  }
  const { focus, focalRadius, center, radius } = gradient;
  const [dx, dy] = [center.x - focus.x, center.y - focus.y];
  const apart = Math.sqrt(dx * dx + dy * dy);
  const unit = Math.max(radius, focalRadius, apart);
  const address =
    apart === 0 && radius > focalRadius
      ? shaderIn(ShaderKind.concentric, focus.x, focus.y, unit, 0)
      : shaderIn(
          ShaderKind.twoPoint,
          focus.x,
          focus.y,
          apart ? (dx / apart) * unit : unit,
          apart && (dy / apart) * unit,
        );
  if (address === 0) return 0;
  const { reals } = queue.instance;
  reals[address / 8 + ShaderReal.centerX] = apart / unit;
  reals[address / 8 + ShaderReal.focalRadius] = focalRadius / unit;
  reals[address / 8 + ShaderReal.radiusGrowth] = (radius - focalRadius) / unit;
  return address;
}

/** The first and last intervals are flat, and reach past all that the spread methods give. */
function writeIntervals(queue: CommandQueue, shader: number, stops: readonly GradientStop[]): void {
  const address = queue.reserve((stops.length + 1) * INTERVAL_BYTES);
  const { words, floats } = queue.instance;
  let count = 0;
  for (let index = 0, start = -2; index <= stops.length; index++) {
    const from = stops[Math.max(index - 1, 0)].color;
    const to = stops[Math.min(index, stops.length - 1)].color;
    const end = index < stops.length ? Math.fround(stops[index].offset) : 3;
    if (!(end - start > 1e-30)) continue;
    const at = (address + count++ * INTERVAL_BYTES) / 4;
    floats[at] = start;
    floats[at + 1] = end;
    writeChannel(floats, at + 2, from.r / 255, to.r / 255, end - start, 1);
    writeChannel(floats, at + 3, from.g / 255, to.g / 255, end - start, 1);
    writeChannel(floats, at + 4, from.b / 255, to.b / 255, end - start, 1);
    writeChannel(floats, at + 5, from.a, to.a, end - start, 255);
    start = end;
  }
  words[shader / 4 + ShaderWord.source] = address;
  words[shader / 4 + ShaderWord.width] = count;
}

function writeChannel(floats: Float32Array, at: number, from: number, to: number, length: number, full: number): void {
  floats[at] = clamp(from, 0, 1) * full;
  floats[at + 4] = ((clamp(to, 0, 1) - clamp(from, 0, 1)) * full) / length;
}
