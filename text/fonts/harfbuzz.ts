import { addToTable, type Callback } from './wasm-callbacks.js';

const PAGE_BYTES = 65536;
const SCRATCH_BYTES = 4096;
const WRITABLE = 2;

export function tagOf(text: string): number {
  let tag = 0;
  for (let at = 0; at < 4; at++) tag = (tag << 8) | (text.charCodeAt(at) || 32);
  return tag;
}

/** HarfBuzz's C interface. The package's own wrapper starts asynchronously, so its WebAssembly is bound here. */
export class HarfBuzz {
  /** The C functions, by name. */
  readonly c: Readonly<Record<string, (...values: number[]) => number>>;
  /** Room for the arguments and results of one call. */
  readonly scratch: number;
  readonly #memory: WebAssembly.Memory;
  readonly #table: WebAssembly.Table;
  readonly #adapter: WebAssembly.Module;
  readonly #fonts: FinalizationRegistry<number>;
  #view: DataView;
  #free: number | undefined;

  constructor(module: WebAssembly.Module, adapter: WebAssembly.Module) {
    const stop = (): never => {
      throw new Error('HarfBuzz has stopped');
    };
    const { exports } = new WebAssembly.Instance(module, {
      wasi_snapshot_preview1: { proc_exit: stop },
      env: {
        _abort_js: stop,
        _setitimer_js: () => 0,
        _emscripten_runtime_keepalive_clear: () => 0,
        emscripten_resize_heap: (bytes: number) => this.#grow(bytes >>> 0),
      },
    });
    this.c = exports as HarfBuzz['c'];
    this.#memory = exports.memory as WebAssembly.Memory;
    this.#adapter = adapter;
    this.#table = exports.__indirect_function_table as WebAssembly.Table;
    this.#view = new DataView(this.#memory.buffer);
    this.c.__wasm_call_ctors();
    this.scratch = this.allocate(SCRATCH_BYTES);
    this.#fonts = new FinalizationRegistry((font) => this.c.hb_font_destroy(font));
  }

  /** Valid until the next call into C, which may move the memory. */
  get view(): DataView {
    return this.#view;
  }

  allocate(bytes: number): number {
    const pointer = this.c.malloc(bytes) >>> 0;
    if (pointer === 0) throw new Error('there is no memory left for fonts');
    return pointer;
  }

  bytesAt(pointer: number, length: number): Uint8Array {
    return new Uint8Array(this.#memory.buffer, pointer >>> 0, length);
  }

  /** Copies a font file in. The font lasts as long as `owner`. */
  openFont(owner: object, file: Uint8Array, index: number): number {
    const { c } = this;
    const data = this.allocate(file.length);
    this.bytesAt(data, file.length).set(file);
    const blob = c.hb_blob_create(data, file.length, WRITABLE, data, this.#freePointer());
    const face = c.hb_face_create(blob, index);
    const font = this.createFont(owner, face);
    c.hb_face_destroy(face);
    c.hb_blob_destroy(blob);
    return font;
  }

  createFont(owner: object, face: number): number {
    const font = this.c.hb_font_create(face);
    this.#fonts.register(owner, font);
    return font;
  }

  /** A table, or nothing when the font has none. Valid until the next call into C. */
  tableOf(font: number, tag: string): Uint8Array {
    const { c } = this;
    const blob = c.hb_face_reference_table(c.hb_font_get_face(font), tagOf(tag));
    const table = this.bytesAt(c.hb_blob_get_data(blob, 0), c.hb_blob_get_length(blob));
    c.hb_blob_destroy(blob);
    return table;
  }

  /** The glyph of a character, or 0. */
  glyphOf(font: number, codePoint: number): number {
    return this.c.hb_font_get_nominal_glyph(font, codePoint, this.scratch)
      ? this.view.getUint32(this.scratch, true)
      : 0;
  }

  /** Makes an `hb_draw_funcs_t` or `hb_paint_funcs_t`. Each callback comes with its signature. */
  createFunctions(kind: 'draw' | 'paint', callbacks: Record<string, readonly [string, Callback]>): number {
    const functions = this.c[`hb_${kind}_funcs_create`]();
    const pointers = addToTable(this.#table, this.#adapter, Object.values(callbacks));
    for (const [index, name] of Object.keys(callbacks).entries()) {
      this.c[`hb_${kind}_funcs_set_${name}_func`](functions, pointers[index], 0, 0);
    }
    return functions;
  }

  #freePointer(): number {
    if (this.#free === undefined) {
      this.#free = this.#table.grow(1);
      this.#table.set(this.#free, this.c.free);
    }
    return this.#free;
  }

  #grow(bytes: number): number {
    const present = this.#memory.buffer.byteLength;
    try {
      this.#memory.grow(Math.ceil(Math.max(bytes - present, Math.min(present, 2 ** 23)) / PAGE_BYTES));
    } catch {
      return 0;
    }
    this.#view = new DataView(this.#memory.buffer);
    return 1;
  }
}
