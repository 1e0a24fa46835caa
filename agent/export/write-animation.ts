import { mkdir, open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { AnimationSettings, ByteSink } from '../../formats/animated/animation-encoder.js';
import { encodeApng } from '../../formats/animated/apng.js';
import { encodeGif } from '../../formats/animated/gif.js';
import { stillsOf } from '../../formats/animated/stills.js';
import { encodeWebp } from '../../formats/animated/webp.js';
import { encodePng } from '../../formats/png.js';
import type { Rect } from '../../geometry/rect.js';
import type { Bitmap } from '../../renderer/surface.js';
import { type AnimationFormat, FRAME_NUMBER } from './formats.js';
import { explainWriteError, type Output, pathOf, writeOutput, writeOutputAsFile } from './output-file.js';
import { writeVideo } from './video.js';

type Frames = AsyncIterable<Bitmap & { dirty: readonly Rect[] }>;

const ENCODERS = { gif: encodeGif, apng: encodeApng, webp: encodeWebp };

export function writeAnimation(
  frames: Frames,
  output: Output,
  format: AnimationFormat,
  settings: AnimationSettings,
): Promise<void> {
  if (format === 'frames') return writeNumbered(frames, pathOf(output) as string);
  return writeOutputAsFile(output, async (path) => {
    if (format === 'mp4' || format === 'webm') return writeVideo(frames, path, format, settings);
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
  const pattern = FRAME_NUMBER.test(basename(path)) ? path : join(path, 'frame-%04d.png');
  await mkdir(dirname(pattern), { recursive: true }).catch((error: unknown) => {
    throw explainWriteError(dirname(pattern), error);
  });
  let index = 0;
  let png: Uint8Array | undefined;
  for await (const frame of frames) {
    if (!png || frame.dirty.length > 0) png = await encodePng(frame);
    const name = basename(pattern).replace(FRAME_NUMBER, (_, digits) => String(index).padStart(Number(digits), '0'));
    await writeOutput(join(dirname(pattern), name), png);
    index++;
  }
}
