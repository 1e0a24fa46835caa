import type { Bitmap } from '../core/bitmap.js';
import { type Color, srgbToLinear } from '../core/color.js';
import { BLEND_MODES } from '../core/keywords.js';
import { CompoundPath } from '../geometry/compound-path.js';
import { IDENTITY, type Matrix, type Point, scaleFactors, scaling } from '../geometry/matrix.js';
import type { FillRule, Path } from '../geometry/path.js';
import { intersection, type Rect, rect } from '../geometry/rect.js';
import { isUprightRectangle, rectPath } from '../geometry/shapes.js';
import type { PixelBlock } from '../gvt/filter/operations.js';
import type { RasterImage } from '../gvt/image-node.js';
import { type Canvas, type CanvasBrush, type CanvasCompositing, type Figure, figureOf } from './canvas.js';
import { type ClipRegion, clipToPath } from './clip-region.js';
import type { CommandQueue } from './command-queue.js';
import { copyOut } from './copy-out.js';
import { type Coverage, type CoverageStore, isUsable } from './coverage-store.js';
import { suitsGlyphCoverage, writeGlyphs } from './glyph-coverage.js';
import type { Block } from './heap.js';
import type { ImageTextures } from './image-textures.js';
import { differByWholePixels, place, Window } from './placement.js';
import { Compositing, Extend, FULL_OPACITY, GLYPH_BYTES, Opcode, ShaderKind, TABLES_START, Word } from './protocol.js';
import { colorWord, type Texture, writeGradient, writeTexture } from './shaders.js';
import { baseOf, beginCommand, costOfShape, measureShape, writeShape } from './shape-command.js';

const MASKINGS = {
  'destination-in': Compositing.alphaMask,
  luminance: Compositing.luminanceMask,
  'linear-luminance': Compositing.linearLuminanceMask,
};
/** Coverage is kept where it has no more pixels than this, or than each segment of a long path is worth. */
const SMALL_COVERAGE = 96 * 96;
const PIXELS_A_SEGMENT = 512;
const LARGEST_COVERAGE = 4 * 2 ** 20;

/** An image, as a paint. */
interface TextureBrush {
  readonly kind: 'texture';
  readonly textureOf: () => Texture;
  readonly transformOf: (texture: Texture) => Matrix;
  readonly sampling: ShaderKind;
  readonly extend: Extend;
}

/** What the canvases of one renderer share. */
export interface CanvasStores {
  readonly images: ImageTextures;
  /** There only where the same figures are likely to be drawn again. */
  readonly coverage: CoverageStore | null;
}

const window = new Window();

/** Premultiplied pixels in the rasteriser's memory. Drawing only queues commands. */
export class RasterCanvas implements Canvas {
  readonly bounds: Rect;
  readonly queue: CommandQueue;
  readonly #stores: CanvasStores;
  readonly #block: Block;
  readonly #base: number;
  readonly #stride: number;
  readonly #saved: ClipRegion[] = [];
  #clip: ClipRegion;
  /** Threads each see one band, so reading any other row has to wait for the batch that writes it, and the reverse. */
  #writtenIn = -1;
  #ownsPixels = true;
  #readAcrossIn = -1;

  constructor(queue: CommandQueue, stores: CanvasStores, bounds: Rect) {
    this.bounds = bounds;
    this.queue = queue;
    this.#stores = stores;
    queue.makeRoom();
    this.#stride = bounds.width * 4;
    this.#block = queue.instance.allocate(this.#stride * bounds.height);
    this.#base = baseOf(this.#block.address, bounds.x, bounds.y, this.#stride, 4);
    this.#clip = { window: new Window().setRect(bounds), mask: null };
    this.#beginUnclipped(Opcode.clear, bounds);
    queue.commit(window.pixels * 0.1);
  }

  save(): void {
    this.#saved.push(this.#clip);
  }

  restore(): void {
    const outer = this.#saved.pop();
    if (!outer) return;
    for (let { mask } = this.#clip; mask && mask !== outer.mask; mask = mask.parent) mask.release(this.queue);
    this.#clip = outer;
  }

  confine(area: Rect): void {
    this.#clip = { window: new Window().setRect(area).intersect(this.#clip.window), mask: this.#clip.mask };
  }

  clip(path: Path, rule: FillRule, matrix: Matrix, antialias: boolean): void {
    this.#clip = clipToPath(this.#clip, path, rule, matrix, antialias);
  }

  draw(figure: Figure, matrix: Matrix, brush: CanvasBrush | TextureBrush, opacity: number, antialias: boolean): void {
    const { path, outlining } = figure;
    const { queue } = this;
    if (!measureShape(window, path, outlining, matrix)) return;
    const isRectangle = typeof outlining === 'string' && isUprightRectangle(path, matrix);
    const isFlood = isRectangle && window.snap(antialias);
    const isText =
      !isFlood && figure.isText && antialias && path instanceof CompoundPath && suitsGlyphCoverage(path, matrix);
    if (isText) window.set(window.left - 0.25, window.top - 0.25, window.right + 0.25, window.bottom + 0.25);
    if (!isFlood) window.roundOut();
    const coverage =
      isText || isRectangle || !this.#stores.coverage ? null : this.#keptCoverage(figure, matrix, antialias);
    if (window.intersect(this.#clip.window).isEmpty) return;
    if (brush.kind === 'tile') (brush.tile as RasterCanvas).#willBeReadAcross();
    const opcode = isFlood ? Opcode.flood : isText ? Opcode.glyphs : coverage ? Opcode.coverage : Opcode.shape;
    const isMasked = this.#prepare();
    const glyphs = isText ? queue.reserve(path.parts.length * GLYPH_BYTES) : 0;
    const count = isText ? writeGlyphs(queue, glyphs, path, matrix, window) : 0;
    const at = this.#begin(opcode, isMasked);
    if (!this.#writePaint(at, brush, opacity, matrix)) return;
    const { words } = queue.instance;
    if (isText) {
      words[at + Word.source] = glyphs;
      words[at + Word.count] = count;
    } else if (coverage) {
      const [x, y] = [Math.floor(matrix[4]) + coverage.x, Math.floor(matrix[5]) + coverage.y];
      words[at + Word.source] = baseOf(coverage.address, x, y, coverage.stride, 1);
      words[at + Word.sourceStride] = coverage.stride;
    } else if (!isFlood) {
      writeShape(queue, at, path, outlining, matrix, antialias);
    }
    const shading = brush.kind === 'color' ? 0 : window.pixels * 2;
    queue.commit(
      shading + (opcode === Opcode.shape ? costOfShape(path, window) : window.pixels * (isFlood ? 0.1 : 0.7)),
    );
  }

  drawImage(image: RasterImage, matrix: Matrix, opacity: number, smooth: boolean): void {
    const { x, y } = scaleFactors(matrix);
    const brush: TextureBrush = {
      kind: 'texture',
      textureOf: () => this.#stores.images.textureOf(this.queue, image, smooth ? 1 / Math.max(x, y) : 1),
      transformOf: ({ width, height }) => scaling(image.width / width, image.height / height),
      sampling: !smooth ? ShaderKind.nearest : Math.min(x, y) > 1 + 1e-9 ? ShaderKind.cubic : ShaderKind.area,
      extend: Extend.pad,
    };
    this.draw(figureOf(rectPath(rect(0, 0, image.width, image.height)), 'nonzero'), matrix, brush, opacity, true);
  }

  drawCanvas(from: Canvas, area: Rect, opacity: number, compositing: CanvasCompositing, to: Point = area): void {
    const source = from as RasterCanvas;
    const [dx, dy] = [to.x - area.x, to.y - area.y];
    const part = intersection(area, source.bounds);
    if (!part || window.setRect({ ...part, x: part.x + dx, y: part.y + dy }).intersect(this.#clip.window).isEmpty)
      return;
    if (dy !== 0 || source.queue !== this.queue) source.#willBeReadAcross();
    const isMasked = this.#prepare();
    const texture = source.#textureIn(this.queue);
    this.#composite({ ...texture, x: texture.x + dx, y: texture.y + dy }, isMasked, opacity, compositing);
  }

  /** Draws `area` of another canvas, where `matrix` leads from that one's pixels to this one's. */
  drawResampled(source: RasterCanvas, area: Rect, matrix: Matrix, smooth: boolean): void {
    const part = intersection(area, source.bounds);
    if (!part) return;
    source.#willBeReadAcross();
    const textureOf = (): Texture => {
      const { address, stride, x, y } = source.#textureIn(this.queue);
      return { ...part, stride, address: address + (part.y - y) * stride + (part.x - x) * 4 };
    };
    const sampling = smooth ? ShaderKind.bilinear : ShaderKind.nearest;
    const brush: TextureBrush = {
      kind: 'texture',
      textureOf,
      transformOf: () => IDENTITY,
      sampling,
      extend: Extend.pad,
    };
    this.draw(figureOf(rectPath(part), 'nonzero'), matrix, brush, 1, false);
  }

  drawPixels(block: PixelBlock, matrix: Matrix): void {
    const { x, y, width, height } = block;
    if (window.setBounds(block, 0.5, matrix).roundOut().intersect(this.#clip.window).isEmpty) return;
    const [a, b, c, d, e, f] = matrix;
    const isMoved = a === 1 && b === 0 && c === 0 && d === 1 && Number.isInteger(e) && Number.isInteger(f);
    if (isMoved && window.setRect(rect(x + e, y + f, width, height)).intersect(this.#clip.window).isEmpty) return;
    const isMasked = this.#prepare();
    const texture = { address: this.#upload(block.data), stride: width * 4, x, y, width, height };
    if (isMoved) {
      this.#composite({ ...texture, x: x + e, y: y + f }, isMasked, 1, 'normal');
      return;
    }
    const at = this.#begin(Opcode.flood, isMasked);
    const shader = writeTexture(this.queue, texture, matrix, ShaderKind.bilinear, Extend.transparent);
    if (this.#setShader(at, shader, 1)) this.queue.commit(window.pixels * 3);
  }

  readPremultiplied(): Uint8ClampedArray {
    this.queue.flush();
    return this.#copyOf(this.#block.address, this.bounds);
  }

  /** Finishes the drawing, and gives its memory to the caller to free. */
  surrenderPixels(): Block {
    this.queue.flush();
    this.#ownsPixels = false;
    return this.#block;
  }

  /** Straight pixels of any area, which are transparent outside the canvas. */
  readStraight(area: Rect): Uint8ClampedArray {
    const copy = new RasterCanvas(this.queue, this.#stores, area);
    try {
      copy.drawCanvas(this, area, 1, 'normal');
      copy.finish();
      return copy.readPremultiplied();
    } finally {
      copy.release();
    }
  }

  /** Replaces pixels, whatever the clip. */
  writeStraight(area: Rect, pixels: Uint8ClampedArray): void {
    const part = intersection(area, this.bounds);
    if (!part) return;
    const at = this.#beginUnclipped(Opcode.premultiply, part);
    this.#setSource(at, baseOf(this.#upload(pixels), area.x, area.y, area.width * 4, 4), area.width * 4);
    this.queue.commit(window.pixels * 0.5);
  }

  finish(): void {
    this.#beginUnclipped(Opcode.unpremultiply, this.bounds);
    this.queue.commit(window.pixels * 0.15);
  }

  copyTo(bitmap: Bitmap, corner: Point): void {
    this.queue.flush();
    copyOut(this.queue.instance, this.#block.address, this.bounds, bitmap, corner);
  }

  release(): void {
    for (let { mask } = this.#clip; mask; mask = mask.parent) mask.release(this.queue);
    this.#clip = { window: new Window(), mask: null };
    if (this.#ownsPixels) this.queue.release(this.#block);
  }

  #copyOf(address: number, { width, height }: Rect): Uint8ClampedArray {
    return new Uint8ClampedArray(this.queue.instance.bytes.slice(address, address + width * height * 4).buffer);
  }

  #upload(pixels: Uint8ClampedArray | Uint8Array): number {
    if (pixels.buffer === this.queue.instance.bytes.buffer) return pixels.byteOffset;
    const address = this.queue.reserve(pixels.length);
    this.queue.instance.bytes.set(pixels, address);
    return address;
  }

  /** Its pixels where a queue can read them: a host may still hold a surface of an instance that was let go. */
  #textureIn(queue: CommandQueue): Texture {
    const { x, y, width, height } = this.bounds;
    let { address } = this.#block;
    if (queue !== this.queue) {
      const pixels = this.readPremultiplied();
      address = queue.reserve(pixels.length);
      queue.instance.bytes.set(pixels, address);
    }
    return { address, stride: this.#stride, x, y, width, height };
  }

  #willBeReadAcross(): void {
    if (this.#writtenIn === this.queue.batch) this.queue.flush();
    this.#readAcrossIn = this.queue.batch;
  }

  /** Does all that may empty the queue, ahead of a command in `window`. Tells whether that needs the clip's mask. */
  #prepare(): boolean {
    const { queue } = this;
    if (this.#readAcrossIn === queue.batch) queue.flush();
    const isMasked = this.#clip.mask?.prepare(queue, window) ?? false;
    queue.makeRoom();
    return isMasked;
  }

  #begin(opcode: Opcode, isMasked: boolean): number {
    const at = beginCommand(this.queue, opcode, window, this.#base, this.#stride);
    if (isMasked) this.#clip.mask?.applyTo(this.queue, at);
    this.#writtenIn = this.queue.batch;
    return at;
  }

  #beginUnclipped(opcode: Opcode, area: Rect): number {
    if (this.#readAcrossIn === this.queue.batch) this.queue.flush();
    this.queue.makeRoom();
    window.setRect(area);
    return this.#begin(opcode, false);
  }

  #setSource(at: number, base: number, stride: number): void {
    const { words } = this.queue.instance;
    words[at + Word.source] = base;
    words[at + Word.sourceStride] = stride;
  }

  #composite({ address, stride, x, y }: Texture, isMasked: boolean, opacity: number, how: CanvasCompositing): void {
    const at = this.#begin(Opcode.composite, isMasked);
    const { words, floats } = this.queue.instance;
    const mode = how in MASKINGS ? MASKINGS[how as keyof typeof MASKINGS] : BLEND_MODES.indexOf(how as 'normal');
    if (mode === Compositing.linearLuminanceMask) {
      const table = TABLES_START / 4;
      for (let level = 0; level < 256; level++) floats[table + level] = srgbToLinear(level / 255);
    }
    this.#setSource(at, baseOf(address, x, y, stride, 4), stride);
    words[at + Word.mode] = mode;
    words[at + Word.opacity] = opacityWord(opacity);
    this.queue.commit(window.pixels * (mode === Compositing.normal ? 0.5 : 2));
  }

  /** Coverage is kept from the second time that a figure is drawn alike, so one that keeps changing pays nothing. */
  #keptCoverage(figure: Figure, matrix: Matrix, antialias: boolean): Coverage | null {
    const { drawnWith, path } = figure;
    if (!drawnWith || !differByWholePixels(drawnWith, matrix)) {
      figure.drawnWith = matrix;
      figure.coverage = null;
      return null;
    }
    let { coverage } = figure;
    if (!isUsable(coverage, this.queue) || coverage.antialias !== antialias) {
      const worth = Math.min(Math.max(SMALL_COVERAGE, path.size * PIXELS_A_SEGMENT), LARGEST_COVERAGE);
      if (!(window.pixels <= worth && Math.abs(window.left) + Math.abs(window.top) < 2 ** 30)) return null;
      this.queue.makeRoom();
      coverage = (this.#stores.coverage as CoverageStore).create(
        this.queue,
        window,
        path,
        figure.outlining,
        matrix,
        antialias,
      );
      figure.coverage = coverage;
    }
    const [x, y] = [Math.floor(matrix[4]) + coverage.x, Math.floor(matrix[5]) + coverage.y];
    window.set(x, y, x + coverage.width, y + coverage.height);
    return coverage;
  }

  /** Tells whether there is anything to paint. */
  #writePaint(at: number, brush: CanvasBrush | TextureBrush, opacity: number, matrix: Matrix): boolean {
    const { queue } = this;
    if (brush.kind === 'color') return this.#setColor(at, brush.color, opacity);
    if (brush.kind === 'texture') {
      const texture = brush.textureOf();
      const toDevice = place(matrix, brush.transformOf(texture));
      return this.#setShader(at, writeTexture(queue, texture, toDevice, brush.sampling, brush.extend), opacity);
    }
    if (brush.kind === 'tile') {
      const texture = { ...(brush.tile as RasterCanvas).#textureIn(queue), x: 0, y: 0 };
      const shader = writeTexture(queue, texture, place(matrix, brush.transform), ShaderKind.bilinear, Extend.repeat);
      return this.#setShader(at, shader, opacity);
    }
    const last = brush.stops.at(-1);
    if (!last) return false;
    return this.#setShader(at, writeGradient(queue, brush, matrix), opacity) || this.#setColor(at, last.color, opacity);
  }

  #setColor(at: number, color: Color, opacity: number): boolean {
    const { words } = this.queue.instance;
    words[at + Word.color] = colorWord(color);
    words[at + Word.opacity] = opacityWord(opacity * color.a);
    return words[at + Word.opacity] > 0;
  }

  #setShader(at: number, shader: number, opacity: number): boolean {
    const { words } = this.queue.instance;
    words[at + Word.shader] = shader;
    words[at + Word.opacity] = opacityWord(opacity);
    return shader !== 0;
  }
}

const opacityWord = (opacity: number): number =>
  opacity >= 1 ? FULL_OPACITY : opacity > 0 ? opacity * FULL_OPACITY + 0.5 : 0;
