import { gunzipSync } from 'node:zlib';
import type { Codecs } from '../../bridge/resources/document-loader.js';
import { Budget } from '../../core/budget.js';
import { messageOf, TulisError } from '../../core/errors.js';
import { nodeImageCodecs } from '../../formats/node-image-codecs.js';

const LARGEST_BUFFER = 2 ** 31 - 1;

export const nodeCodecs: Codecs = {
  ...nodeImageCodecs,
  gunzip(bytes, mostBytes) {
    try {
      return gunzipSync(bytes, { maxOutputLength: Math.max(1, Math.min(Math.floor(mostBytes), LARGEST_BUFFER)) });
    } catch (cause) {
      if (cause instanceof RangeError) new Budget({ decompressedBytes: mostBytes }).exceed('decompressedBytes');
      throw new TulisError('malformed-xml', `The gzip data is cut off or damaged: ${messageOf(cause)}`, { cause });
    }
  },
};
