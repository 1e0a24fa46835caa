import type { Bitmap } from '../../core/bitmap.js';
import { getOrCreate } from '../../core/collections.js';
import type { BlendMode } from '../../core/keywords.js';
import { copyPixels, createBitmap, inkOf } from '../../formats/bitmap.js';
import { addBitmap, addJpeg } from '../../formats/pdf/images.js';
import type { PdfFile } from '../../formats/pdf/pdf-file.js';
import type { PdfFonts } from '../../formats/pdf/pdf-fonts.js';
import { pdfBox, pdfNumber, pdfNumbers } from '../../formats/pdf/syntax.js';
import { type Matrix, multiply, scaling, translation } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { type Rect, roundOut, type Size, transformRect } from '../../geometry/rect.js';
import type { GlyphFont } from '../../gvt/glyph-run-node.js';
import type { RasterImage } from '../../gvt/image-node.js';
import type { PaintJob, Target } from '../painting/paint-job.js';
import { AS_COLOR, type Tone } from './pdf-gradients.js';

/** A part that would be larger is rasterised at a lower resolution. */
const LARGEST_RASTER = 24 * 2 ** 20;
/** For `limits.paintedNodes`: what is written stays in memory, and so many of its bytes count as one node. */
const BYTES_A_NODE = 24;
/** Compressing a stream takes as long as painting this many nodes. */
const STREAM_NODES = 60;
const GLYPH_NODES = 20;

/** The content stream that operators are written for. Every matrix leads to its space. */
export interface Sheet {
  /** What can be seen of it. */
  readonly area: Rect;
  /** Pixels a unit, for what must be rasterised. */
  readonly resolution: number;
  readonly tone: Tone;
  /** Whether text is written as text. In a mask or a pattern it is only a shape. */
  readonly hasWords: boolean;
}

/** The state of writing one page. Methods that draw give operators. */
export class PdfJob {
  readonly file: PdfFile;
  readonly fonts: PdfFonts;
  /** The fonts of this page that do not allow embedding. */
  readonly barredFonts = new Set<GlyphFont>();
  readonly raster: PaintJob;
  /** The form of each pattern's tile, by its content and by how that is placed. */
  readonly tiles = new Map<object, Map<string, string>>();
  readonly #images = new Map<RasterImage, Map<string, string>>();

  constructor(file: PdfFile, fonts: PdfFonts, raster: PaintJob) {
    this.file = file;
    this.fonts = fonts;
    this.raster = raster;
  }

  mayEmbed(font: GlyphFont): boolean {
    if (!this.fonts.mayEmbed(font)) this.barredFonts.add(font);
    return !this.barredFonts.has(font);
  }

  /** Counts an outline that a font will hold against the limits. */
  countGlyph(outline: Path): void {
    this.raster.countNodes(GLYPH_NODES + outline.size);
  }

  /** Counts operators against the limits. */
  counted(operators: string): string {
    this.raster.countNodes(operators.length / BYTES_A_NODE);
    return operators;
  }

  state(entries: string): string {
    return `${this.file.name('ExtGState', this.file.add(`<<${entries}>>`))} gs `;
  }

  blending(opacity: number, mode: BlendMode = 'normal'): string {
    const name = mode.replace(/(?:^|-)(.)/g, (_, first: string) => first.toUpperCase());
    const alpha = opacity < 1 ? `/ca ${pdfNumber(opacity)}/CA ${pdfNumber(opacity)}` : '';
    const entries = alpha + (mode === 'normal' || mode === 'plus-lighter' ? '' : `/BM/${name}`);
    return entries && this.state(entries);
  }

  /** Adds a stream of operators, with the resources that they name. */
  addContent(entries: string, write: () => string): string {
    this.raster.countNodes(STREAM_NODES);
    const { content, resources } = this.file.withResources(write);
    return this.file.addStream(entries + resources, content);
  }

  /** Adds a group, which is composited by itself before it is laid on what is behind it. */
  addGroup(area: Rect, write: () => string): string {
    return this.addContent(`/Subtype/Form/BBox${pdfBox(area)}/Group<</S/Transparency/I true/CS/DeviceRGB>>`, write);
  }

  draw(object: string): string {
    return `${this.file.name('XObject', object)} Do\n`;
  }

  /** Makes what is drawn next show only through what `write` draws. */
  mask(kind: 'Alpha' | 'Luminosity', area: Rect, write: () => string): string {
    return this.state(`/SMask<</S/${kind}/G ${this.addGroup(area, write)}>>`);
  }

  drawImage(sheet: Sheet, image: RasterImage, matrix: Matrix, smooth: boolean, inColor: boolean): string {
    const { width, height } = image;
    const object = getOrCreate(
      getOrCreate(this.#images, image, () => new Map()),
      `${smooth} ${inColor}`,
      () => {
        const jpeg = inColor && image.jpeg && addJpeg(this.file, image.jpeg, smooth);
        if (jpeg) return jpeg;
        this.#countPixels(image);
        return this.#addBitmap(image.pixels(1), sheet.tone, smooth);
      },
    );
    return this.#place(object, width, height, matrix);
  }

  /** Paints pixels where PDF has no means of its own. `paint` is given the matrix from the sheet to the pixels. */
  rasterise(sheet: Sheet, area: Rect, paint: (target: Target, toPixels: Matrix) => void): string {
    const scale = Math.min(
      sheet.resolution,
      Math.sqrt(LARGEST_RASTER / (area.width * area.height)),
      2 ** 15 / Math.max(area.width, area.height),
    );
    const toPixels = scaling(scale, -scale);
    const region = roundOut(transformRect(toPixels, area));
    if (region.width < 1 || region.height < 1) return '';
    const whole = this.#bitmapOf(region, (target) => paint(target, toPixels));
    const ink = inkOf(whole);
    if (!ink) return '';
    const trimmed = createBitmap(ink.width, ink.height);
    copyPixels(whole, ink, trimmed, 0, 0);
    const matrix = multiply(scaling(1 / scale, -1 / scale), translation(region.x + ink.x, region.y + ink.y));
    return this.#place(this.#addBitmap(trimmed, sheet.tone, true), ink.width, ink.height, matrix);
  }

  #addBitmap(bitmap: Bitmap, tone: Tone, smooth: boolean): string {
    const { pixels } = bitmap;
    for (let at = 0; tone !== AS_COLOR && at < pixels.length; at += 4)
      pixels[at] = 255 * tone({ r: pixels[at], g: pixels[at + 1], b: pixels[at + 2], a: 1 })[0];
    return addBitmap(this.file, bitmap, tone !== AS_COLOR, smooth);
  }

  /** Compressing pixels costs some thirty times as much as painting a layer of them. */
  #countPixels({ width, height }: Size): void {
    this.raster.countNodes((width * height) / 32);
  }

  #bitmapOf(area: Rect, paint: (target: Target) => void): Bitmap {
    this.#countPixels(area);
    return this.raster.withLayer(area, (layer) => {
      const bitmap = createBitmap(area.width, area.height);
      paint(layer);
      layer.canvas.finish();
      layer.canvas.copyTo(bitmap, area);
      return bitmap;
    });
  }

  #place(image: string, width: number, height: number, matrix: Matrix): string {
    return this.counted(
      `q ${pdfNumbers(multiply(matrix, [width, 0, 0, -height, 0, height]))} cm ${this.draw(image)}Q\n`,
    );
  }
}
