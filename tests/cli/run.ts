import { type SpawnSyncOptions, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { svg } from '../support/pictures.js';

export const COMMAND = resolve('dist/cli.cjs');

export const square = (fill: string) => svg(`<rect width="40" height="20" fill="${fill}"/>`, 'width="40" height="20"');

/** An extension that draws `<x:mark>` as a square, never returns from one with `hang`, and exits at `exit`. */
export const MARK_EXTENSION = `import { AbstractShapeBridge, rectPath } from '${pathToFileURL('dist/index.js')}';
class MarkBridge extends AbstractShapeBridge {
  namespaceURI = 'urn:test';
  localName = 'mark';
  createPath({ element }) {
    while (element.get('hang') === '');
    if (element.get('exit') === '') process.exit(3);
    return rectPath({ x: 0, y: 0, width: 20, height: 20 });
  }
}
export default [{ registerTags: (context) => context.putBridge(new MarkBridge()) }];`;
export const MARKED = svg('<g fill="lime"><x:mark xmlns:x="urn:test"/></g>', 'width="40" height="20"');

/** Runs the built command in a folder. Text is split at spaces. */
export function tulis(cwd: string, words: string | string[], options: SpawnSyncOptions = {}) {
  const list = typeof words === 'string' ? words.split(' ') : words;
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...list], {
    cwd,
    timeout: 50_000,
    ...options,
  });
  return { status, stdout: stdout as Buffer, lines: String(stderr).split('\n').slice(0, -1) };
}

export async function decode(image: Uint8Array | string, ...names: string[]) {
  const bytes = typeof image === 'string' ? readFileSync(join(image, ...names)) : image;
  const { data, info } = await sharp(bytes).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: new Uint8ClampedArray(data) };
}

export function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => !entry.isDirectory());
  return entries.map((entry) => relative(folder, join(entry.parentPath, entry.name))).sort();
}
