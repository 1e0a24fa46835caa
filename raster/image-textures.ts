import { getOrCreate } from '../core/collections.js';
import type { RasterImage } from '../gvt/image-node.js';
import type { CommandQueue } from './command-queue.js';
import type { Block } from './heap.js';
import type { Keeper, Kept } from './kept-memory.js';
import type { Texture } from './shaders.js';

/** The sampler is left at least this many pixels of an image to average for each of the device, which keeps it sharp. */
const LEAST_SHRINK = 1.5;

/** Images, decoded at about the size that is drawn, and premultiplied. */
export class ImageTextures {
  readonly #keeper: Keeper;
  readonly #levels = new WeakMap<RasterImage, Map<number, Kept<Texture & { queue: CommandQueue }>>>();

  constructor(keeper: Keeper) {
    this.#keeper = keeper;
  }

  /** `shrink` is how many of the image's pixels lie along one of the device. */
  textureOf(queue: CommandQueue, image: RasterImage, shrink: number): Texture {
    let reduction = 1;
    while (shrink >= 2 * reduction * LEAST_SHRINK && reduction < Math.max(image.width, image.height)) reduction *= 2;
    const levels = getOrCreate(this.#levels, image, () => new Map());
    const known = levels.get(reduction)?.use();
    if (known?.queue === queue) return known;
    const { width, height, pixels } = image.pixels(reduction);
    const { instance } = queue;
    const block = instance.allocate(pixels.length);
    instance.bytes.set(pixels, block.address);
    const stride = width * 4;
    for (let row = block.address; row < block.address + pixels.length; row += stride) {
      instance.exports.premultiplyRow(row, row, width);
    }
    const texture = { address: block.address, stride, x: 0, y: 0, width, height, queue };
    levels.set(reduction, this.#keeper.keep(texture, block.bytes, releaserOf(queue, block)));
    return texture;
  }
}

/** Made apart, so that what is kept holds neither the image nor its decoded pixels. */
function releaserOf(queue: CommandQueue, block: Block): () => void {
  return () => queue.release(block);
}
