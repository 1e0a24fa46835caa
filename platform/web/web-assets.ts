import type { Assets } from '../platform.js';

/** What assets.ts gives in a browser, and static-assets.ts in workerd. */
export interface WebAssets extends Assets {
  brotli(): typeof import('./brotli.js');
  /** Waits for all that a synchronous build may ask for. */
  loadForBuilding(): Promise<unknown>;
}
