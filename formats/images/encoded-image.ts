import type { Bitmap } from '../../core/bitmap.js';
import type { Budget } from '../../core/budget.js';
import { messageOf } from '../../core/errors.js';
import { RasterImage } from '../../gvt/image-node.js';
import { readBmp, readIco } from './bmp.js';
import { orient, swapsAxes } from './exif.js';
import { readGif } from './gif.js';
import { type ImageCodecs, type ImageFile, textAt } from './image-file.js';
import { isAvif, readAvif, readJpeg, readWebp } from './photos.js';
import { readPng } from './png.js';

/** Reads the header of a raster image, or gives `undefined` for other data. Throws where the header is damaged. */
export function openImage(bytes: Uint8Array, codecs: ImageCodecs, budget?: Budget): EncodedImage | undefined {
  const read = readerFor(bytes);
  if (!read) return undefined;
  let file: ImageFile;
  try {
    file = read(bytes);
  } catch (cause) {
    throw cause instanceof RangeError ? new Error('the image is cut off or damaged', { cause }) : cause;
  }
  if (!(file.width > 0 && file.height > 0)) throw new Error('the image is damaged');
  budget?.check('imagePixels', file.workingPixels ?? file.width * file.height);
  return new EncodedImage(file, codecs, budget, read === readJpeg ? bytes : undefined);
}

function readerFor(bytes: Uint8Array): ((bytes: Uint8Array) => ImageFile) | undefined {
  const start = textAt(bytes, 0, 12);
  if (start.startsWith('\x89PNG')) return readPng;
  if (start.startsWith('\xff\xd8')) return readJpeg;
  if (start.startsWith('GIF8')) return readGif;
  if (start.startsWith('RIFF') && start.endsWith('WEBP')) return readWebp;
  if (start.startsWith('BM')) return readBmp;
  if (isAvif(bytes)) return readAvif;
  return start.startsWith('\0\0\x01\0') || start.startsWith('\0\0\x02\0') ? readIco : undefined;
}

/** An image that stays compressed until it is drawn, and is then decoded no larger than it is needed. */
export class EncodedImage extends RasterImage {
  readonly width: number;
  readonly height: number;
  override readonly jpeg: Uint8Array | undefined;
  readonly isCutOff: boolean;
  /** Hears of damage that only decoding finds. The image is then transparent. */
  onDamage: ((reason: string) => void) | undefined;
  readonly #file: ImageFile;
  #codecs: ImageCodecs;
  readonly #budget: Budget | undefined;

  constructor(file: ImageFile, codecs: ImageCodecs, budget: Budget | undefined, jpeg: Uint8Array | undefined) {
    super();
    const { width, height, orientation = 1, isCutOff = false } = file;
    [this.width, this.height] = swapsAxes(orientation) ? [height, width] : [width, height];
    this.jpeg = isCutOff ? undefined : jpeg;
    this.isCutOff = isCutOff;
    this.#file = file;
    this.#codecs = codecs;
    this.#budget = budget;
  }

  /** Has a photo decoded ahead, where the decoder cannot answer at once. A failure shows when it is drawn. */
  load(): Promise<this> | this {
    const [{ photo }, codecs] = [this.#file, this.#codecs];
    if (!photo || !codecs.loadPhoto) return this;
    this.#budget?.hold(this.width * this.height * 4);
    const failing = (error: unknown) => (): never => {
      throw error;
    };
    const loading = codecs.loadPhoto(photo.bytes(), photo.format).catch(failing);
    return loading.then((decoded) => {
      this.#codecs = { ...codecs, decodePhoto: (_, size, reduction) => decoded(size, reduction) };
      return this;
    });
  }

  pixels(reduction: number): Bitmap {
    const [width, height] = [Math.ceil(this.width / reduction), Math.ceil(this.height / reduction)];
    this.#budget?.spend('imagePixels', width * height);
    this.#budget?.checkpoint();
    try {
      return orient(this.#file.decode(reduction, this.#codecs), this.#file.orientation ?? 1);
    } catch (error) {
      this.onDamage?.(messageOf(error));
      return { width, height, pixels: new Uint8ClampedArray(width * height * 4) };
    }
  }
}
