import { spawnSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';

export const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;

function split(all: Uint8Array, width: number, height: number) {
  const size = width * height * 4;
  return Array.from({ length: all.length / size }, (_, index) => ({
    width,
    height,
    pixels: new Uint8ClampedArray(all.subarray(index * size, (index + 1) * size)),
  }));
}

/** The frames as a viewer shows them, their delays in milliseconds, and the number of plays. */
export async function readAnimation(file: Uint8Array) {
  if (file[0] === 0x89) return readApng(Buffer.from(file));
  const image = sharp(file, { animated: true });
  const { width, height, pageHeight = height, delay = [], loop } = await image.metadata();
  return { frames: split(await image.ensureAlpha().raw().toBuffer(), width, pageHeight), delays: delay, plays: loop };
}

function chunk(type: string, data: Buffer) {
  const bytes = Buffer.concat([Buffer.from(`size${type}`), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function pngChunks(file: Buffer) {
  const chunks = [];
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at)) {
    chunks.push({
      type: file.toString('latin1', at + 4, at + 8),
      data: file.subarray(at + 8, at + 8 + file.readUInt32BE(at)),
    });
  }
  return chunks;
}

/** sharp reads only the first frame of an APNG, so each is handed to it as a PNG of its own. */
async function readApng(file: Buffer) {
  const [{ data: header }, { data: control }, ...rest] = pngChunks(file);
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const screen = Buffer.alloc(width * height * 4);
  const [screens, delays] = [[], []] as [Buffer[], number[]];
  for (let index = 0; index < control.readUInt32BE(0); index++) {
    const [{ data: frame }, { type, data }] = rest.slice(2 * index);
    const [across, down, x, y] = [4, 8, 12, 16].map((at) => frame.readUInt32BE(at));
    const ownHeader = chunk('IHDR', Buffer.concat([frame.subarray(4, 12), header.subarray(8)]));
    const own = [
      file.subarray(0, 8),
      ownHeader,
      chunk('IDAT', data.subarray(type === 'fdAT' ? 4 : 0)),
      file.subarray(-12),
    ];
    const pixels = await sharp(Buffer.concat(own)).raw().toBuffer();
    for (let row = 0; row < down; row++)
      pixels.copy(screen, ((y + row) * width + x) * 4, row * across * 4, (row + 1) * across * 4);
    screens.push(Buffer.from(screen));
    delays.push((1000 * frame.readUInt16BE(20)) / frame.readUInt16BE(22));
  }
  return { frames: split(Buffer.concat(screens), width, height), delays, plays: control.readUInt32BE(4) };
}

export function readWithFfmpeg(path: string, width: number, height: number) {
  // ffmpeg's own VP9 decoder drops alpha.
  const decoder = path.endsWith('.webm') ? ['-c:v', 'libvpx-vp9'] : [];
  const output = '-vsync passthrough -f rawvideo -pix_fmt rgba -'.split(' ');
  const { stdout } = spawnSync('ffmpeg', ['-v', 'error', ...decoder, '-i', path, ...output], { maxBuffer: 1 << 28 });
  return split(stdout, width, height);
}
