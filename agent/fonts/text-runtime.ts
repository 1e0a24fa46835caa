import { isFatal } from '../../core/errors.js';
import { openImage } from '../../formats/images/encoded-image.js';
import { platform } from '../../platform/index.js';
import { HarfBuzz } from '../../text/fonts/harfbuzz.js';
import type { TextRuntime } from '../../text/runtime.js';
import { hostCodecs } from '../codecs.js';

let harfBuzz: HarfBuzz | undefined;

export const textRuntime: TextRuntime = {
  harfBuzz() {
    harfBuzz ??= new HarfBuzz(platform.module('harfbuzz'), platform.module('callbacks'));
    return harfBuzz;
  },
  decompress(format, bytes, mostBytes) {
    try {
      return platform.compression.decompress(format, bytes, mostBytes);
    } catch (cause) {
      throw isFatal(cause) ? cause : new Error('its compressed data is damaged', { cause });
    }
  },
  openImage: (bytes) => openImage(bytes, hostCodecs),
  lineBreaks: platform.lineBreaks,
};
