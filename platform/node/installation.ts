import type { FontName } from '../fallback-fonts.js';
import type { ModuleName } from '../platform.js';

/**
 * The way to the package's own files and to the packages that load late. The built package imports it as
 * `#installation`, which is installed.ts for Node and for tools that trace files, and inlined.ts for bundlers.
 */
export interface Installation {
  readonly assets: Readonly<Record<ModuleName | FontName, () => Uint8Array<ArrayBuffer>>>;
  linebreak(): typeof import('linebreak');
  skia(): typeof import('@napi-rs/canvas');
  jsdom(): typeof import('jsdom');
  piscina(): typeof import('piscina');
  /** The path of the script that a pool's threads run. */
  workerScript(): string;
  mermaidScript(): string;
}
