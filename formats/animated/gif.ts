import { TulisError } from '../../core/errors.js';
import { type Rect, rect, type Size, union } from '../../geometry/rect.js';
import { indicesOf } from '../palette/dither.js';
import { channelOf, chooseColors, countColors, Palette } from '../palette/palette.js';
import { pixelWords } from '../pixel-words.js';
import { type AnimationEncoder, type AnimationSettings, delayOf, type Still } from './animation-encoder.js';
import { compressIndices } from './lzw.js';
import { boundsWhere, ONE_PIXEL } from './stills.js';

const LONGEST_SIDE = 65_535;
const [KEEP, CLEAR] = [1, 2];
const TRAILER = Uint8Array.of(0x3b);

const shorts = (...values: number[]): number[] => values.flatMap((value) => [value & 255, value >> 8]);

/** A pixel as GIF can show it: opaque, or 0. The top bit of alpha is the word's sign. */
const flatten = (word: number): number => (word < 0 ? word | 0xff000000 : 0);

function header({ width, height, plays }: AnimationSettings): Uint8Array {
  const screen = [...Buffer.from('GIF89a'), ...shorts(width, height), 0x70, 0, 0];
  // The extension counts the plays after the first.
  const loop = [0x21, 0xff, 11, ...Buffer.from('NETSCAPE2.0'), 3, 1, ...shorts(Math.max(0, plays - 1)), 0];
  return Uint8Array.from(plays === 1 ? screen : [...screen, ...loop]);
}

/** One image with a palette of its own. Pixels that are 0 let the screen show through. */
function image(pixels: Int32Array, area: Rect, delay: number, disposal: number): Uint8Array {
  const palette = new Palette(chooseColors(countColors(pixels), 255));
  const transparent = palette.colors.length;
  const indexBits = Math.max(2, 32 - Math.clz32(transparent));
  const table = Uint8Array.from({ length: 3 << indexBits }, (_, at) =>
    channelOf(palette.colors[Math.floor(at / 3)] ?? 0, at % 3),
  );
  return Buffer.concat([
    Uint8Array.of(0x21, 0xf9, 4, (disposal << 2) | 1, ...shorts(delay), transparent, 0),
    Uint8Array.of(0x2c, ...shorts(area.x, area.y, area.width, area.height), 0x80 | (indexBits - 1)),
    table,
    compressIndices(indicesOf(pixels, area.width, palette, true), indexBits),
  ]);
}

/**
 * A GIF frame can only add to the screen. To make pixels transparent, the frame before must cover them and ask to be
 * cleared, so each frame is held back until the next is known.
 */
class Screen {
  readonly #width: number;
  /** What a viewer shows before the held frame, in the colours that were asked for. */
  readonly #shown: Int32Array;
  readonly #held: Int32Array;
  /** Outside it, the held frame is what is shown. */
  #stale: Rect | null = null;
  #isFirst = true;

  constructor({ width, height }: Size) {
    this.#width = width;
    this.#shown = new Int32Array(width * height);
    this.#held = new Int32Array(width * height);
  }

  hold({ bitmap, changed }: Still): void {
    const words = pixelWords(bitmap.pixels);
    this.#eachRow(changed, (start, end) => {
      for (let at = start; at < end; at++) this.#held[at] = flatten(words[at]);
    });
    this.#stale = union(this.#stale, changed);
  }

  release(delay: number, next?: Still): Uint8Array {
    const [shown, held] = [this.#shown, this.#held];
    const coming = next && pixelWords(next.bitmap.pixels);
    const vanishing = coming && boundsWhere(next.changed, this.#width, (at) => held[at] !== 0 && coming[at] >= 0);
    // Some viewers take the picture's size from its first frame.
    const drawn = this.#stale && boundsWhere(this.#stale, this.#width, (at) => this.#isFirst || held[at] !== shown[at]);
    const area = union(drawn, vanishing ?? null) ?? ONE_PIXEL;
    const pixels = new Int32Array(area.width * area.height);
    let written = 0;
    this.#eachRow(area, (start, end) => {
      for (let at = start; at < end; at++) {
        pixels[written++] = held[at] === shown[at] ? 0 : held[at];
        shown[at] = vanishing ? 0 : held[at];
      }
    });
    this.#stale = vanishing ? area : null;
    this.#isFirst = false;
    return image(pixels, area, delay, vanishing ? CLEAR : KEEP);
  }

  #eachRow({ x, y, width, height }: Rect, visit: (start: number, end: number) => void): void {
    for (let row = y; row < y + height; row++) visit(row * this.#width + x, row * this.#width + x + width);
  }
}

/** Whether three pixels by three are partly transparent, which is more than an anti-aliased edge. */
function hasTranslucentArea({ bitmap: { width, pixels }, changed }: Still): boolean {
  const isTranslucent = (at: number): boolean => pixels[at * 4 + 3] > 16 && pixels[at * 4 + 3] < 240;
  const isRowTranslucent = (at: number): boolean => isTranslucent(at) && isTranslucent(at + 1) && isTranslucent(at + 2);
  const isSquare = (at: number): boolean =>
    isRowTranslucent(at) && isRowTranslucent(at + width) && isRowTranslucent(at + 2 * width);
  return (
    boundsWhere(rect(changed.x, changed.y, Math.max(0, changed.width - 2), changed.height - 2), width, isSquare) !==
    null
  );
}

export const encodeGif: AnimationEncoder = async (stills, sink, settings) => {
  if (Math.max(settings.width, settings.height) > LONGEST_SIDE) {
    throw new TulisError('encoding-failed', `A GIF can be at most ${LONGEST_SIDE} pixels a side`);
  }
  const screen = new Screen(settings);
  let heldDelay: number | undefined;
  let hasWarned = false;
  await sink.append(header(settings));
  for await (const still of stills) {
    if (heldDelay !== undefined) await sink.append(screen.release(heldDelay, still));
    screen.hold(still);
    heldDelay = delayOf(still, settings.fps, 100);
    if (!hasWarned && hasTranslucentArea(still)) {
      hasWarned = true;
      settings.warn('lost-translucency', 'GIF has no partial transparency; give a background, or use WebP or APNG');
    }
  }
  await sink.append(screen.release(heldDelay ?? 0), TRAILER);
};
