import { innerOf } from './internals.js';

interface InnerCanvas {
  _getCanvas?(): object | null | undefined;
}

/** The package that jsdom has found to draw canvases with, if any. */
export function canvasPackageOf(canvas: HTMLCanvasElement): 'canvas' | '@napi-rs/canvas' | undefined {
  const backing = innerOf<InnerCanvas>(canvas)._getCanvas?.();
  return backing ? ('encode' in backing ? '@napi-rs/canvas' : 'canvas') : undefined;
}
