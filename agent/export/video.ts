import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Bitmap } from '../../core/bitmap.js';
import { TulisError } from '../../core/errors.js';
import type { AnimationSettings } from '../../formats/animated/animation-encoder.js';
import { withCleanup } from './cleanup.js';

export type VideoFormat = 'mp4' | 'webm';

const DEFAULT_QUALITY = 80;
const KEPT_LOG_CHARACTERS = 2000;

/**
 * Players assume BT.709, and ffmpeg would convert with BT.601 and not say so. The tags are set on the frames, since
 * newer versions take them from there and ignore the output's options.
 */
const toBt709 = (pixelFormat: string): string =>
  `scale=out_color_matrix=bt709:out_range=tv,format=${pixelFormat},` +
  'setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1';

function codecArguments(format: VideoFormat, quality: number): string {
  const rateFactor = (worst: number): number => Math.round(worst * (1 - quality / 125));
  if (format === 'webm') return `-vf ${toBt709('yuva420p')} -c:v libvpx-vp9 -b:v 0 -crf ${rateFactor(63)} -cpu-used 4`;
  // H.264 as players know it needs an even size.
  const pad = 'pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white';
  return `-vf ${pad},${toBt709('yuv420p')} -c:v libx264 -crf ${rateFactor(51)} -movflags +faststart`;
}

function onWhite(pixels: Uint8ClampedArray): Uint8ClampedArray {
  const flat = pixels.slice();
  for (let at = 0; at < flat.length; at += 4) {
    const alpha = flat[at + 3];
    if (alpha === 255) continue;
    for (let channel = at; channel < at + 3; channel++) flat[channel] = 255 - ((255 - flat[channel]) * alpha) / 255;
    flat[at + 3] = 255;
  }
  return flat;
}

/** Pipes frames to the `ffmpeg` on the PATH, no faster than it takes them. */
export async function writeVideo(
  frames: AsyncIterable<Bitmap>,
  path: string,
  format: VideoFormat,
  { width, height, fps, quality = DEFAULT_QUALITY }: AnimationSettings,
  signal: AbortSignal | undefined,
): Promise<void> {
  const input = `-v error -y -f rawvideo -pix_fmt rgba -s ${width}x${height} -framerate ${fps} -i pipe:0`;
  const flags = `${input} ${codecArguments(format, quality)} -f ${format}`.split(' ');
  const ffmpeg = spawn('ffmpeg', [...flags, `file:${path}`], { stdio: ['pipe', 'ignore', 'pipe'] });
  await once(ffmpeg, 'spawn').catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'ENOENT' ? 'there is none on the PATH' : `it does not start (${cause.code})`;
    const message = `Writing ${format} needs ffmpeg, and ${reason}. Install it, or write GIF, APNG or WebP`;
    throw new TulisError('encoding-failed', message, { cause });
  });
  const closed = once(ffmpeg, 'close');
  let log = '';
  ffmpeg.stderr.on('data', (text: Buffer) => {
    if (log.length < KEPT_LOG_CHARACTERS) log += text;
  });
  // A broken pipe means that ffmpeg has stopped, and its own message says why.
  ffmpeg.stdin.on('error', () => {});

  const kill = (): boolean => ffmpeg.kill('SIGKILL');
  signal?.addEventListener('abort', kill);
  await withCleanup(
    () => {
      signal?.removeEventListener('abort', kill);
      kill();
    },
    async () => {
      let isBroken = false;
      for await (const frame of frames) {
        const { buffer, byteOffset, length } = format === 'mp4' ? onWhite(frame.pixels) : frame.pixels;
        isBroken = !!(await new Promise((done) =>
          ffmpeg.stdin.write(new Uint8Array(buffer, byteOffset, length), done),
        ));
        if (isBroken) break;
      }
      ffmpeg.stdin.end();
      const [status, killedBy] = await closed;
      if (status === 0 && !isBroken) return;
      if (signal?.aborted) throw new TulisError('aborted', 'The job was aborted', { cause: signal.reason });
      const reason = log.trim().split('\n')[0] || `it ended with ${killedBy ?? `status ${status}`}`;
      throw new TulisError('encoding-failed', `ffmpeg could not write the ${format}: ${reason}`);
    },
  );
}
