import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { type Bitmap, type OpenOptions, type Options, open, render, type SvgView } from '../../index.js';

export const RED = [255, 0, 0, 255];
export const LIME = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const BLACK = [0, 0, 0, 255];
export const WHITE = [255, 255, 255, 255];
export const CLEAR = [0, 0, 0, 0];

const NO_SYSTEM_FONTS = { fonts: { system: false } };

/** A document around some markup, 100 pixels square unless `attributes` says otherwise. */
export function svg(body: string, attributes = 'width="100" height="100"'): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${body}</svg>`;
}

export function draw(body: string, options: Options = {}) {
  return render(svg(body), { ...NO_SYSTEM_FONTS, ...options });
}

/** Opens a whole document, and disposes the view when the test ends. */
export async function openView(markup: string, options: OpenOptions = {}): Promise<SvgView> {
  const view = await open(markup, { ...NO_SYSTEM_FONTS, ...options });
  onTestFinished(() => view.dispose());
  return view;
}

export function pixelAt({ width, pixels }: Bitmap, x: number, y: number): number[] {
  return [...pixels.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];
}

export function expectPixel(bitmap: Bitmap, x: number, y: number, expected: number[], tolerance = 2) {
  const actual = pixelAt(bitmap, x, y);
  const isNear = actual.every((level, channel) => Math.abs(level - expected[channel]) <= tolerance);
  expect(isNear ? expected : actual, `the pixel at ${x}, ${y}`).toEqual(expected);
}

/** The smallest rectangle around all pixels that are at least half opaque. */
export function inkBounds({ width, height, pixels }: Bitmap) {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (pixels[(y * width + x) * 4 + 3] < 128) continue;
      [left, top, right, bottom] = [
        Math.min(left, x),
        Math.min(top, y),
        Math.max(right, x + 1),
        Math.max(bottom, y + 1),
      ];
    }
  }
  return right > left ? { x: left, y: top, width: right - left, height: bottom - top } : null;
}

const bytesOf = ({ pixels }: Bitmap) => new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);

export function differingBytes(a: Bitmap, b: Bitmap, tolerance = 0): number {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  if (Buffer.compare(bytesOf(a), bytesOf(b)) === 0) return 0;
  let count = 0;
  for (let at = 0; at < a.pixels.length; at++) if (Math.abs(a.pixels[at] - b.pixels[at]) > tolerance) count++;
  return count;
}

/** Updates a view, and expects it to be byte for byte a view that is opened now on the same markup. */
export async function expectFresh(view: SvgView, options: OpenOptions = {}) {
  await view.update();
  const markup = view.document.documentElement.outerHTML;
  const fresh = await open(markup, { ...NO_SYSTEM_FONTS, ...options });
  const expected = fresh.snapshot();
  fresh.dispose();
  expect(differingBytes(view.snapshot(), expected), markup).toBe(0);
}

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'tulis-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
