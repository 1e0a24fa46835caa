import { platform } from '../../platform/index.js';

const WRITABLE = 2;
/** https://harfbuzz.github.io/harfbuzz-hb-subset.html#hb-subset-flags-t */
const RETAIN_GLYPH_IDS = 2;

/** HarfBuzz's subsetter. Its memory lasts as long as this object, and is first taken when it is needed. */
export class Subsetter {
  #exports: WebAssembly.Exports | undefined;

  /** A font with only some glyphs, under their old ids, or `undefined` where it is too damaged or too large. */
  subset(file: Uint8Array, glyphs: Iterable<number>): Uint8Array | undefined {
    const exports = this.#exports ?? start();
    // One that has failed may be in any state.
    this.#exports = undefined;
    try {
      const subset = run(exports, file, glyphs);
      if (subset) this.#exports = exports;
      return subset;
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) return undefined;
      throw error;
    }
  }
}

function start(): WebAssembly.Exports {
  const { exports } = new WebAssembly.Instance(platform.module('subsetter'));
  (exports._initialize as () => void)();
  return exports;
}

function run(exports: WebAssembly.Exports, file: Uint8Array, glyphs: Iterable<number>): Uint8Array | undefined {
  const c = exports as Record<string, (...values: number[]) => number>;
  const bytesAt = (pointer: number, length: number): Uint8Array =>
    new Uint8Array((exports.memory as WebAssembly.Memory).buffer, pointer >>> 0, length);
  const data = c.malloc(file.length);
  const input = data && c.hb_subset_input_create_or_fail();
  if (!input) return undefined;
  bytesAt(data, file.length).set(file);
  const blob = c.hb_blob_create(data, file.length, WRITABLE, 0, 0);
  const face = c.hb_face_create(blob, 0);
  for (const glyph of glyphs) c.hb_set_add(c.hb_subset_input_glyph_set(input), glyph);
  c.hb_subset_input_set_flags(input, RETAIN_GLYPH_IDS);
  const subset = c.hb_subset_or_fail(face, input);
  if (!subset) return undefined;
  const result = c.hb_face_reference_blob(subset);
  const bytes = bytesAt(c.hb_blob_get_data(result, 0), c.hb_blob_get_length(result)).slice();
  c.hb_blob_destroy(result);
  c.hb_face_destroy(subset);
  c.hb_subset_input_destroy(input);
  c.hb_face_destroy(face);
  c.hb_blob_destroy(blob);
  c.free(data);
  return bytes.length > 0 ? bytes : undefined;
}
