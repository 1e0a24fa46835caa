export type Callback = (...values: number[]) => unknown;

const TYPE_CODES: Record<string, number> = { i: 0x7f, f: 0x7d };

const vector = (items: number[][]): number[] => [...unsigned(items.length), ...items.flat()];
const section = (id: number, body: number[]): number[] => [id, ...unsigned(body.length), ...body];
const name = (text: string): number[] => vector(Array.from(text, (character) => [character.charCodeAt(0)]));

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >> 7)];
}

/**
 * Puts functions into a WebAssembly table, and gives their indices. A table takes only typed functions, so they pass
 * through a module that exports its own imports. A signature is the result (`v` for none), then the parameters.
 */
export function addToTable(table: WebAssembly.Table, callbacks: readonly (readonly [string, Callback])[]): number[] {
  const typesOf = (letters: string): number[] => vector(Array.from(letters, (letter) => [TYPE_CODES[letter]]));
  const types = callbacks.map(([letters]) => [
    0x60,
    ...typesOf(letters.slice(1)),
    ...typesOf(letters[0].replace('v', '')),
  ]);
  const bytes = Uint8Array.from([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, vector(types)),
    ...section(2, vector(callbacks.map((_, index) => [...name('host'), ...name(`${index}`), 0, index]))),
    ...section(7, vector(callbacks.map((_, index) => [...name(`${index}`), 0, index]))),
  ]);
  const host = Object.fromEntries(callbacks.map(([, callback], index) => [index, callback]));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host });
  const first = table.grow(callbacks.length);
  return callbacks.map((_, index) => {
    table.set(first + index, exports[index]);
    return first + index;
  });
}
