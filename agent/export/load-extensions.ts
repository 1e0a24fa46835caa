import { pathToFileURL } from 'node:url';
import type { BridgeExtension } from '../../bridge/bridge.js';
import { messageOf, TulisError } from '../../core/errors.js';

/**
 * Imports ES modules, each of whose default export is an extension or a list of them. They run with the full powers
 * of the process.
 *
 * @example render(svg, { extensions: await loadExtensions(['./star.mjs']) })
 */
export async function loadExtensions(modules: readonly (string | URL)[]): Promise<BridgeExtension[]> {
  const extensions: BridgeExtension[] = [];
  for (const module of modules) {
    const url = module instanceof URL || module.startsWith('file:') ? String(module) : pathToFileURL(module).href;
    const fail = (reason: string, cause?: unknown): never => {
      throw new TulisError('bad-option', `Cannot load the extension ${module}: ${reason}`, { cause });
    };
    const loaded: { default?: BridgeExtension | BridgeExtension[] } = await import(
      /* webpackIgnore: true */ /* @vite-ignore */ url
    ).catch((cause?: { url?: string }) => fail(cause?.url === url ? 'there is no such file' : messageOf(cause), cause));
    for (const extension of [loaded.default].flat()) {
      if (typeof extension?.registerTags === 'function') extensions.push(extension);
      else fail('its default export must be an object with registerTags, or a list of them');
    }
  }
  return extensions;
}
