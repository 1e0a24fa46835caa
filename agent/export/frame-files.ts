import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Warn } from '../../core/diagnostics.js';

/** The place of a frame's number in a file's name: `%d`, or `%04d` for four digits. */
const FRAME_NUMBER = /%(\d{0,2})d/;

/** Whether a path means numbered PNGs by itself: it has a place for the number, or is a folder. */
export function isNumbered(path: string): boolean {
  if (FRAME_NUMBER.test(basename(path))) return /\.png$/i.test(path);
  return /[\\/]$/.test(path) || (existsSync(path) && statSync(path).isDirectory());
}

export function frameFileOf(path: string, index: number): string {
  const pattern = FRAME_NUMBER.test(basename(path)) ? path : join(path, 'frame-%04d.png');
  const name = basename(pattern).replace(FRAME_NUMBER, (_, digits) => String(index).padStart(Number(digits), '0'));
  return join(dirname(pattern), name);
}

export function* frameFilesOf(path: string, count: number): Generator<string> {
  for (let index = 0; index < count; index++) yield frameFileOf(path, index);
}

/** Whatever reads the sequence would take the frames of a longer run for part of this one. They are not ours to delete. */
export function warnOfOldFrames(path: string, count: number, warn: Warn): void {
  let end = count;
  while (existsSync(frameFileOf(path, end))) end++;
  if (end === count) return;
  const [first, last] = [frameFileOf(path, count), frameFileOf(path, end - 1)];
  const left = first === last ? `${first} is` : `${end - count} frames, ${first} to ${last}, are`;
  warn('old-frames', `${left} left from an earlier run, and not part of this animation`);
}
