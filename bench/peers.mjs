import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import sharp from 'sharp';

// Its cache of whole results would answer a repeated call without drawing.
sharp.cache(false);

export function drawWithResvg(svg, { fonts, width }) {
  const font = {
    loadSystemFonts: false,
    fontDirs: [fonts.dir],
    defaultFontFamily: fonts.family,
    serifFamily: fonts.serif,
    sansSerifFamily: fonts.family,
  };
  // Reading fonts takes it time, so it gets them only where it needs them.
  return new Resvg(svg, {
    font: svg.includes('<text') ? font : { loadSystemFonts: false },
    fitTo: width && { mode: 'width', value: width },
  }).render();
}

export function pixelsFromResvg(image) {
  return { width: image.width, height: image.height, pixels: image.pixels, premultiplied: true };
}

export async function pixelsFromSharp(svg) {
  const { data, info } = await sharp(Buffer.from(svg)).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}

export function tulisFonts({ dir, family, serif }) {
  return { system: false, dirs: [dir], families: { sansSerif: family, serif } };
}

/** At most `most` SVG files from under a folder, evenly spread. */
export function svgFilesIn(folder, most) {
  const names = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.svg'))
    .sort();
  const step = Math.ceil(names.length / most);
  return names
    .filter((_, index) => index % step === 0)
    .map((name) => ({ name, bytes: readFileSync(join(folder, name)) }));
}
