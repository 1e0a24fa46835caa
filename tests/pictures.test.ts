import { readdirSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { render } from '../index.js';
import { differingBytes } from './support/pictures.js';

const names = readdirSync('tests/pictures').flatMap((file) => (file.endsWith('.svg') ? file.slice(0, -4) : []));

test.each(names)('%s is drawn exactly as its reference, which `npm run pictures` rewrites', async (name) => {
  const picture = await render(readFileSync(`tests/pictures/${name}.svg`), { fonts: { system: false } });
  const { data, info } = await sharp(`tests/pictures/${name}.png`).raw().toBuffer({ resolveWithObject: true });
  expect(picture.warnings).toEqual([]);
  expect(differingBytes(picture, { ...info, pixels: new Uint8ClampedArray(data) })).toBe(0);
});
