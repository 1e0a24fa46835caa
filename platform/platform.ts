import type { Bitmap } from '../core/bitmap.js';
import type { Budget } from '../core/budget.js';
import type { Size } from '../geometry/rect.js';

export type ModuleName = 'raster' | 'harfbuzz' | 'callbacks' | 'subsetter';
export type PhotoFormat = 'jpeg' | 'webp' | 'avif';

/** Bytes that `Response` and `Blob` take: `Uint8Array<ArrayBuffer>`, in words that TypeScript before 5.7 can read too. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** Gives a photo's pixels as `RasterImage.pixels` does. */
export type DecodedPhoto = (size: Size, reduction: number) => Bitmap;

/** A font file, which may be on a disk. */
export interface FontFile {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  readonly read: (offset: number, length: number) => Uint8Array;
}

/** What a file, a folder or some bytes gave. */
export interface FoundFonts<Face> {
  readonly faces: readonly Face[];
  /** A message for each file that could not be read. */
  readonly faults: readonly string[];
}

/** Finds the host's font files, and remembers what was made of each. */
export interface FontFinder<Face> {
  inFile(path: string): FoundFonts<Face>;
  inFolder(path: string): FoundFonts<Face>;
  installed(): Face[];
}

/** Where `file:` URLs are read from. */
export interface Files {
  /** Reads the document itself, which the caller has named. */
  read(url: URL, budget: Budget): Promise<Uint8Array>;
  /** A reader that gives `undefined` for a file outside the roots, which are by default the document's folder. */
  confinedTo(
    roots: readonly string[] | undefined,
    documentUrl: URL | null,
  ): (url: URL, budget: Budget) => Promise<Uint8Array | undefined>;
}

export interface Compression {
  crc32(bytes: Uint8Array): number;
  /** Makes a zlib stream. */
  deflate(bytes: Uint8Array, level: number): Uint8Array;
  /** The same in pieces, and on another thread where there is one. */
  deflateParts(parts: Iterable<Uint8Array> | AsyncIterable<Uint8Array>, level: number): AsyncIterable<Uint8Array>;
  /** Inflates a zlib stream that should give `length` bytes and may give `slack` more. One that is cut off gives fewer. */
  inflate(bytes: Uint8Array, length: number, slack: number): Uint8Array;
  /** Throws a `RangeError` when the result would be longer than `mostBytes`, and another error for damaged data. */
  decompress(format: 'zlib' | 'gzip' | 'brotli', bytes: Uint8Array, mostBytes: number): Uint8Array;
}

export interface Photos {
  /** Gives the pixels as `RasterImage.pixels` does, given the size. */
  decode(bytes: Uint8Array, size: Size, reduction: number): Bitmap;
  /** Takes the place of `decode` on a host whose decoder cannot answer at once. */
  readonly load?: (bytes: Uint8Array, format: PhotoFormat) => Promise<DecodedPhoto>;
  /** `quality` is a whole number from 1 to 100. */
  encode(bitmap: Bitmap, format: PhotoFormat, quality: number): Promise<Uint8Array>;
}

export interface Threads {
  spareCores(): number;
  /** Calls a function, given as source, on a thread that keeps no process alive. Gives a function that ends it. */
  start(source: string, data: unknown): () => void;
}

/** What comes with the package. It is all synchronous: see web/on-demand.ts for how a browser manages that. */
export interface Assets {
  /** Compiled once. */
  module(name: ModuleName): WebAssembly.Module;
  /** The four styles of the family that is always there. */
  fallbackFonts(): FontFile[];
  /** The indices before which Unicode allows a line to break. */
  lineBreaks(text: string): number[];
}

/** All that differs between Node and the web. */
export interface Platform extends Assets {
  readonly files: Files & { urlOf(path: string): URL };
  readonly compression: Compression;
  readonly photos: Photos;
  /** Where there are threads, the rasteriser's module imports a shared memory. */
  readonly threads: Threads | undefined;
  /** In milliseconds, where the host tells it. */
  readonly processorTime: (() => number) | undefined;
  createFontFinder<Face>(describe: (file: FontFile) => Face[]): FontFinder<Face>;
  /** An encoded file as a caller gets it, with no copy made. On Node that is a `Buffer`, which programs rely on. */
  handOver(bytes: Uint8Array): Bytes;
  /** Lets the event loop turn. */
  nextTurn(): Promise<void>;
}
