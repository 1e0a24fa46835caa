import { mkdir, open, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Bitmap } from '../../core/bitmap.js';
import type { AnimationSettings, ByteSink } from '../../formats/animated/animation-encoder.js';
import { encodeApng } from '../../formats/animated/apng.js';
import { encodeGif } from '../../formats/animated/gif.js';
import { stillsOf } from '../../formats/animated/stills.js';
import { encodeWebp } from '../../formats/animated/webp.js';
import { encodePng } from '../../formats/png.js';
import type { Rect } from '../../geometry/rect.js';
import type { AnimationFormat } from './formats.js';
import { frameFileOf } from './frame-files.js';
import { explainWriteError, type Output, pathOf, replaceFile, writeOutputAsFile } from './output-file.js';
import { writeVideo } from './video.js';

type Frames = AsyncIterable<Bitmap & { dirty: readonly Rect[] }>;

const ENCODERS = { gif: encodeGif, apng: encodeApng, webp: encodeWebp };

export function writeAnimation(
  frames: Frames,
  output: Output,
  format: AnimationFormat,
  settings: AnimationSettings,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (format === 'frames') return writeNumbered(frames, pathOf(output) as string);
  return writeOutputAsFile(output, async (path) => {
    if (format === 'mp4' || format === 'webm') return writeVideo(frames, path, format, settings, signal);
    const file = await open(path, 'w');
    const sink: ByteSink = {
      append: (...parts) => file.appendFile(Buffer.concat(parts)),
      overwriteStart: async (bytes) => void (await file.write(bytes, 0, bytes.length, 0)),
    };
    await ENCODERS[format](stillsOf(frames, settings.fps), sink, settings).finally(() => file.close());
  });
}

/** `path` has a place for the number in its name, or is a folder. */
async function writeNumbered(frames: Frames, path: string): Promise<void> {
  const folder = dirname(frameFileOf(path, 0));
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw explainWriteError(folder, error);
  });
  let index = 0;
  let png: Uint8Array | undefined;
  for await (const frame of frames) {
    if (!png || frame.dirty.length > 0) png = await encodePng(frame);
    const [file, bytes] = [frameFileOf(path, index++), png];
    await replaceFile(file, (draft) => writeFile(draft, bytes));
  }
}
