export type Callback = (...values: number[]) => unknown;

/**
 * Puts functions into a WebAssembly table, and gives their indices. A table takes only typed functions, so each passes
 * through `adapter`, a module that exports its own imports under their signatures: see scripts/build-assets.mjs. A
 * signature is the result (`v` for none), then the parameters.
 */
export function addToTable(
  table: WebAssembly.Table,
  adapter: WebAssembly.Module,
  callbacks: readonly (readonly [string, Callback])[],
): number[] {
  const signatures = WebAssembly.Module.imports(adapter).map(({ name }) => name);
  const first = table.grow(callbacks.length);
  return callbacks.map(([signature, callback], index) => {
    if (!signatures.includes(signature)) throw new Error(`The adapter lacks the signature ${signature}`);
    const host = Object.fromEntries(signatures.map((name) => [name, callback]));
    table.set(first + index, new WebAssembly.Instance(adapter, { host }).exports[signature]);
    return first + index;
  });
}
