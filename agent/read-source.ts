import type { Budget } from '../core/budget.js';
import { messageOf, TulisError } from '../core/errors.js';
import { platform } from '../platform/index.js';
import type { Files } from '../platform/platform.js';
import type { Options, Source } from './options.js';

/** The URL that a document's relative references are resolved against. */
export function documentUrlOf(source: unknown, { baseUrl }: Options): URL | null {
  if (baseUrl === undefined) return source instanceof URL ? source : null;
  if (baseUrl instanceof URL) return baseUrl;
  // A scheme has two letters or more, which tells it from a Windows drive.
  if (typeof baseUrl === 'string' && !/^[a-z][a-z\d+.-]+:/i.test(baseUrl)) return platform.files.urlOf(baseUrl);
  if (URL.canParse(baseUrl)) return new URL(baseUrl);
  throw new TulisError('bad-option', `baseUrl must be a URL or a path, not "${baseUrl}"`);
}

export async function readSource(source: Source, budget: Budget, files: Files): Promise<string | Uint8Array> {
  if (typeof source === 'string') return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (!(source instanceof URL) || source.protocol !== 'file:') {
    throw new TulisError('bad-option', 'The source must be SVG markup, its bytes, or a file: URL');
  }
  try {
    return await files.read(source, budget);
  } catch (cause) {
    if (cause instanceof TulisError) throw cause;
    throw new TulisError('unreadable-source', `Cannot read the file: ${messageOf(cause)}`, { cause });
  }
}
