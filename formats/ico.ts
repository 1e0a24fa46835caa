import { TulisError } from '../core/errors.js';
import { concatBytes, littleEndian } from './bytes.js';

export const LARGEST_ICON = 256;
const [HEADER_BYTES, ENTRY_BYTES] = [6, 16];

/** An icon file whose pictures are these PNGs. https://devblogs.microsoft.com/oldnewthing/20101022-00/?p=12473 */
export function encodeIco(pngs: readonly Uint8Array[]): Uint8Array {
  let offset = HEADER_BYTES + ENTRY_BYTES * pngs.length;
  const entries = pngs.flatMap((png) => {
    const view = new DataView(png.buffer, png.byteOffset);
    const [width, height] = [view.getUint32(16), view.getUint32(20)];
    if (Math.max(width, height) > LARGEST_ICON) {
      throw new TulisError('encoding-failed', `An icon can be at most ${LARGEST_ICON} pixels a side`);
    }
    const place = littleEndian(4, png.length, offset);
    offset += png.length;
    // A side of 256 is stored as 0.
    return [Uint8Array.of(width, height, 0, 0), littleEndian(2, 1, 32), place];
  });
  return concatBytes([littleEndian(2, 0, 1, pngs.length), ...entries, ...pngs]);
}
