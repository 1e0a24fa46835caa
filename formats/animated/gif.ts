import { TulisError } from '../../core/errors.js';
import { type Rect, rect, type Size, union } from '../../geometry/rect.js';
import { ascii, concatBytes, littleEndian } from '../bytes.js';
import { indicesOf } from '../palette/dither.js';
import { channelOf, Palette } from '../palette/palette.js';
import { pixelWords } from '../pixel-words.js';
import { type AnimationEncoder, type AnimationSettings, delayOf, type Still } from './animation-encoder.js';
import { type FrameColors, GifColors } from './gif-colors.js';
import { compressIndices, type IndexedImage } from './lzw.js';
import { boundsWhere, ONE_PIXEL } from './stills.js';

const LONGEST_SIDE = 65_535;
const MOST_COLORS = 256;
const [KEEP, CLEAR] = [1, 2];
const TRAILER = Uint8Array.of(0x3b);

/** Once not all colours fit, the squared distance by which the shade of an edge or a gradient may stray. */
const SLACK_OF_SHADES = 27;

const shorts = (...values: number[]): Uint8Array => littleEndian(2, ...values);
const bitsFor = (highestIndex: number): number => Math.max(2, 32 - Math.clz32(highestIndex));

/** A pixel as GIF can show it: opaque, or 0. The top bit of alpha is the word's sign. */
const flatten = (word: number): number => (word < 0 ? word | 0xff000000 : 0);

function tableOf(colors: readonly number[], bits: number): Uint8Array {
  return Uint8Array.from({ length: 3 << bits }, (_, at) => channelOf(colors[Math.floor(at / 3) - 1] ?? 0, at % 3));
}

/** It is of one length however many colours there are so far. https://www.w3.org/Graphics/GIF/spec-gif89a.txt */
function header(
  { width, height, plays, colors = MOST_COLORS }: AnimationSettings,
  global: readonly number[],
): Uint8Array {
  const bits = bitsFor(colors - 1);
  const screen = [
    ascii('GIF89a'),
    shorts(width, height),
    Uint8Array.of(0xf0 | (bits - 1), 0, 0),
    tableOf(global, bits),
  ];
  // The extension counts the plays after the first.
  const loop = [ascii('!\xff\x0bNETSCAPE2.0\x03\x01'), shorts(Math.max(0, plays - 1)), Uint8Array.of(0)];
  return concatBytes(plays === 1 ? screen : [...screen, ...loop]);
}

/** What one frame adds to the screen. */
interface Patch {
  readonly area: Rect;
  /** Those that are 0 let the screen show through. */
  readonly pixels: Int32Array;
  /** What is to be seen afterwards. */
  readonly result: Int32Array;
  readonly disposal: number;
}

function indexedOf(
  { area, pixels, result }: Patch,
  { colors: given, fills }: FrameColors,
  { dither = true, lossy }: AnimationSettings,
): IndexedImage {
  const palette = new Palette(given);
  const colors = Int32Array.from([0, ...given]);
  const indexOf = new Map(Array.from(colors, (color, index) => [color, index]));
  const inTable = Uint8Array.from([...palette.colors, 0], (color) => indexOf.get(color) ?? 0);
  const indices = indicesOf(pixels, area.width, palette, dither);
  const others = new Uint8Array(indices.length);
  const slack = new Uint16Array(indices.length);
  const [ofFills, ofShades] = lossy === undefined ? [0, SLACK_OF_SHADES] : [3 * lossy ** 2, 3 * lossy ** 2];
  for (let at = 0, kept = 0, keptIndex = 0; at < indices.length; at++) {
    const index = inTable[indices[at]];
    indices[at] = others[at] = index;
    if (index !== 0) slack[at] = !fills || (colors[index] === pixels[at] && fills.has(pixels[at])) ? ofFills : ofShades;
    else {
      if (result[at] !== kept) [kept, keptIndex] = [result[at], indexOf.get(result[at]) ?? 0];
      others[at] = keptIndex;
    }
  }
  return { indices, others, slack, colors };
}

function image(patch: Patch, delay: number, gifColors: GifColors, settings: AnimationSettings): Uint8Array {
  const { area, pixels, disposal } = patch;
  const chosen = gifColors.choose(pixels, area.width);
  const { colors, isGlobal } = chosen;
  const bits = bitsFor(colors.length);
  return concatBytes([
    Uint8Array.of(0x21, 0xf9, 4, (disposal << 2) | 1, ...shorts(delay), 0, 0),
    Uint8Array.of(0x2c, ...shorts(area.x, area.y, area.width, area.height), isGlobal ? 0 : 0x80 | (bits - 1)),
    ...(isGlobal ? [] : [tableOf(colors, bits)]),
    compressIndices(indexedOf(patch, chosen, settings), bits),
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

  release(next?: Still): Patch {
    const [shown, held] = [this.#shown, this.#held];
    const coming = next && pixelWords(next.bitmap.pixels);
    const vanishing = coming && boundsWhere(next.changed, this.#width, (at) => held[at] !== 0 && coming[at] >= 0);
    // Some viewers take the picture's size from its first frame.
    const drawn = this.#stale && boundsWhere(this.#stale, this.#width, (at) => this.#isFirst || held[at] !== shown[at]);
    const area = union(drawn, vanishing ?? null) ?? ONE_PIXEL;
    const pixels = new Int32Array(area.width * area.height);
    const result = new Int32Array(pixels.length);
    let written = 0;
    this.#eachRow(area, (start, end) => {
      for (let at = start; at < end; at++) {
        result[written] = held[at];
        pixels[written++] = held[at] === shown[at] ? 0 : held[at];
        shown[at] = vanishing ? 0 : held[at];
      }
    });
    this.#stale = vanishing ? area : null;
    this.#isFirst = false;
    return { area, pixels, result, disposal: vanishing ? CLEAR : KEEP };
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
  const colors = new GifColors((settings.colors ?? MOST_COLORS) - 1, settings.lossy);
  let heldDelay: number | undefined;
  let hasWarned = false;
  await sink.append(header(settings, []));
  for await (const still of stills) {
    if (heldDelay !== undefined) await sink.append(image(screen.release(still), heldDelay, colors, settings));
    screen.hold(still);
    heldDelay = delayOf(still, settings.fps, 100);
    if (!hasWarned && hasTranslucentArea(still)) {
      hasWarned = true;
      settings.warn('lost-translucency', 'GIF has no partial transparency; give a background, or use WebP or APNG');
    }
  }
  await sink.append(image(screen.release(), heldDelay ?? 0, colors, settings), TRAILER);
  await sink.overwriteStart(header(settings, colors.global));
};
