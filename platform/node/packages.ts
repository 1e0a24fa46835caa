import type { Piscina } from 'piscina';
import { TulisError } from '../../core/errors.js';
import { installation } from './installed.js';

function needed<T>(purpose: string, name: string, load: () => T): T {
  try {
    return load();
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    const advice = 'a bundle cannot hold it, so install tulis where the program runs';
    throw new TulisError('missing-package', `${purpose} needs the package ${name}; ${advice}`, { cause });
  }
}

export function jsdom(): typeof import('jsdom') {
  return needed('A live DOM', 'jsdom', installation.jsdom);
}

let loadedSkia: typeof import('@napi-rs/canvas') | undefined;

export function skia(): typeof import('@napi-rs/canvas') {
  loadedSkia ??= needed('JPEG, WebP, AVIF or a canvas', '@napi-rs/canvas', installation.skia);
  return loadedSkia;
}

/** The class of a pool of threads, and the script for them to run. */
export function threadPool(): { Piscina: typeof Piscina; filename: string } {
  return {
    filename: needed('A pool', 'tulis', installation.workerScript),
    Piscina: needed('A pool', 'piscina', installation.piscina).Piscina,
  };
}

export function mermaidScript(): string {
  try {
    return installation.mermaidScript();
  } catch (cause) {
    throw new TulisError('missing-package', 'Drawing a diagram needs mermaid: npm install mermaid', { cause });
  }
}
