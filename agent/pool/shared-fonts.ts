import { getOrCreate, RecentCache } from '../../core/collections.js';

/** Bytes of `fonts.data` in memory that threads share, so that sending them with each job copies nothing. */
export interface SharedFont {
  readonly id: number;
  readonly memory: SharedArrayBuffer;
}

const KEPT_FONTS = 32;

const shared = new WeakMap<Uint8Array, SharedFont>();
let received: RecentCache<number, Uint8Array> | undefined;
let lastJob = new Map<number, Uint8Array>();
let lastId = 0;

/** On the owner's thread. */
export function shareFont(bytes: Uint8Array): SharedFont {
  return getOrCreate(shared, bytes, () => {
    const memory = new SharedArrayBuffer(bytes.byteLength);
    new Uint8Array(memory).set(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    return { id: ++lastId, memory };
  });
}

/** On a worker. A font gives the same array each time, which is what its parsed form is kept by. */
export function receiveFonts(fonts: readonly SharedFont[]): Uint8Array[] {
  const recent = received ?? new RecentCache(KEPT_FONTS);
  received = recent;
  // However many fonts one job has, the next finds them all.
  const bytesOf = ({ id, memory }: SharedFont): Uint8Array =>
    lastJob.get(id) ?? getOrCreate(recent, id, () => new Uint8Array(memory).slice());
  lastJob = new Map(fonts.map((font) => [font.id, bytesOf(font)]));
  return [...lastJob.values()];
}
