import { createRequire } from 'node:module';

type Skia = typeof import('@napi-rs/canvas');

let loaded: Skia | undefined;

/** The native module, loaded at the first drawing: geometry questions and `--help` never need it. */
export function skia(): Skia {
  loaded ??= createRequire(import.meta.url)('@napi-rs/canvas') as Skia;
  return loaded;
}
