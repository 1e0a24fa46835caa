import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { TEXT } from './programs/draw.js';

/** The files that the programs draw, in base64. */
export async function sampleFiles() {
  const levels = Buffer.from(Array.from({ length: 48 * 32 * 3 }, (_, at) => (at * 7) % 251));
  const files = {
    svgz: gzipSync(TEXT),
    woff2: readFileSync('node_modules/@fontsource/arimo/files/arimo-latin-700-italic.woff2'),
    jpeg: await sharp(levels, { raw: { width: 48, height: 32, channels: 3 } })
      .jpeg()
      .toBuffer(),
  };
  return Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, bytes.toString('base64')]));
}
