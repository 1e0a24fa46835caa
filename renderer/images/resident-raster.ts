// The rasters that pass between a filter's steps lie in the rasteriser's memory, where canvases paint them, kernels in
// either language work on them, and canvases draw them, all with no copy. They are freed by scope.
import { intersection, type Rect, rect } from '../../geometry/rect.js';
import type { Canvas } from '../../raster/canvas.js';
import type { CommandQueue } from '../../raster/command-queue.js';
import { currentQueue } from '../../raster/engine.js';
import type { Block } from '../../raster/heap.js';
import { RasterCanvas } from '../../raster/raster-canvas.js';
import { Raster } from './raster.js';

/** A kernel may write this far past the end of its last row. */
const OVERRUN = 16;

interface Lease {
  readonly queue: CommandQueue;
  block: Block | null;
  /** Whether a command that has yet to run reads it. */
  isQueued: boolean;
}

/** Those of the open scopes, outermost first. */
const held: ResidentRaster[] = [];

export class ResidentRaster extends Raster {
  declare data: Uint8ClampedArray;
  declare words: Int32Array;
  readonly address: number;
  readonly lease: Lease;

  constructor(area: Rect, lease: Lease, address: number) {
    const { instance } = lease.queue;
    super(area, new Uint8ClampedArray(instance.bytes.buffer, address, area.width * area.height * 4));
    this.address = address;
    this.lease = lease;
    instance.onGrowth = renewViews;
    held.push(this);
  }

  override movedBy(dx: number, dy: number): Raster {
    return new ResidentRaster(rect(this.x + dx, this.y + dy, this.width, this.height), this.lease, this.address);
  }

  override copyFrom(source: Raster): this {
    const common = intersection(this, source);
    if (!common || !(source instanceof ResidentRaster)) return super.copyFrom(source);
    const [to, from] = [this, source].map((raster) => raster.address + 4 * raster.indexOf(common.x, common.y));
    this.lease.queue.instance.exports.copyRows(
      to,
      this.width * 4,
      from,
      source.width * 4,
      common.width * 4,
      common.height,
    );
    return this;
  }
}

function renewViews(): void {
  for (const raster of held) {
    const { buffer } = raster.lease.queue.instance.bytes;
    raster.data = new Uint8ClampedArray(buffer, raster.address, raster.width * raster.height * 4);
    raster.words = new Int32Array(buffer, raster.address, raster.width * raster.height);
  }
}

/** Its pixels are whatever was there. It lasts until the present `holding` ends. */
export function allocateRaster(area: Rect): ResidentRaster {
  const queue = currentQueue();
  const block = queue.instance.allocate(area.width * area.height * 4 + OVERRUN);
  return new ResidentRaster(area, { queue, block, isQueued: false }, block.address);
}

export function transparentRaster(area: Rect): ResidentRaster {
  const raster = allocateRaster(area);
  raster.lease.queue.instance.exports.clearBytes(raster.address, raster.data.length);
  return raster;
}

export function resident(raster: Raster): ResidentRaster {
  if (raster instanceof ResidentRaster) return raster;
  const copy = allocateRaster(raster);
  copy.words.set(raster.words);
  return copy;
}

/** A raster that can outlive the scope, or be handed to an extension. */
export function detached(raster: Raster): Raster {
  return raster instanceof ResidentRaster ? new Raster(raster, raster.data.slice()) : raster;
}

/** The pixels of a canvas, which is released. */
export function takePixels(canvas: Canvas): Raster {
  try {
    if (!(canvas instanceof RasterCanvas)) return new Raster(canvas.bounds, canvas.readPremultiplied());
    const block = canvas.surrenderPixels();
    return new ResidentRaster(canvas.bounds, { queue: canvas.queue, block, isQueued: false }, block.address);
  } finally {
    canvas.release();
  }
}

/** To be called for a raster that is drawn on a canvas. */
export function queued(raster: Raster): Raster {
  if (raster instanceof ResidentRaster) raster.lease.isQueued = true;
  return raster;
}

/** Frees a raster before its scope ends. */
export function discard(raster: Raster): void {
  if (!(raster instanceof ResidentRaster)) return;
  const { queue, block, isQueued } = raster.lease;
  if (block && isQueued) queue.release(block);
  else if (block) queue.instance.heap.free(block);
  raster.lease.block = null;
}

/** Frees the rasters that `compute` makes, but for the one that it gives, which passes to the scope outside. */
export function holding<T>(compute: () => T): T {
  const outside = held.length;
  let result: T | undefined;
  try {
    result = compute();
    return result;
  } finally {
    const kept = result instanceof ResidentRaster ? result : undefined;
    while (held.length > outside) {
      const raster = held.pop() as ResidentRaster;
      if (raster.lease !== kept?.lease) discard(raster);
    }
    if (kept) held.push(kept);
  }
}
