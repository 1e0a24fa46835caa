import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import sharp from 'sharp';

// Its cache of whole results would answer a repeated call without drawing.
sharp.cache(false);

export function drawWithResvg(svg, { fonts, width, fontFiles = [] }) {
  const families = { defaultFontFamily: fonts.family, serifFamily: fonts.serif, sansSerifFamily: fonts.family };
  return new Resvg(svg, {
    font: { loadSystemFonts: false, ...(fontFiles.length > 0 && { fontFiles, ...families }) },
    fitTo: width && { mode: 'width', value: width },
    logLevel: 'off',
  }).render();
}

/** resvg-js reads its fonts for each document, so it is given only those without which the picture would change. */
export function fontFilesFor(svg, fonts) {
  if (!svg.includes('<text')) return [];
  const pixelsWith = (fontFiles) => drawWithResvg(svg, { fonts, fontFiles, width: 300 }).pixels;
  let needed = readdirSync(fonts.dir, { recursive: true })
    .filter((name) => /\.(ttf|otf|ttc)$/i.test(name))
    .map((name) => join(fonts.dir, name));
  const wanted = pixelsWith(needed);
  for (const file of [...needed]) {
    const others = needed.filter((other) => other !== file);
    if (pixelsWith(others).equals(wanted)) needed = others;
  }
  return needed;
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
