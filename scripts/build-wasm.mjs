// Compiles raster/assembly into platform/assets/raster.wasm, unless what is there was made from the same sources.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const SOURCES = 'raster/assembly';
const OUTPUT = 'platform/assets';
const MOST_PAGES = 65_536;

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const flags =
    '--runtime stub --noAssert --importMemory --noExportMemory --enable simd --use abort= --debug --disableWarning 112';
  const { error, stderr } = await asc.main(
    [`${SOURCES}/index.ts`, ...flags.split(' '), '--maximumMemory', `${MOST_PAGES}`, '--outFile', 'module.wasm'],
    { writeFile: (_, contents) => (binary ??= contents) },
  );
  if (error) throw new Error(`The rasteriser does not compile:\n${stderr}`);

  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  // Node 20 inlines nothing in WebAssembly, and a call spills every vector register.
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(48);
  binaryen.setFlexibleInlineMaxSize(150);
  // A function is compiled well only for its next call, so those that are called often must stay functions.
  binaryen.setOneCallerInlineMaxSize(150);
  binaryen.setDebugInfo(Boolean(process.env.TULIS_WASM_NAMES));
  module.optimize();
  module.optimize();
  return module.emitBinary();
}

const files = readdirSync(SOURCES, { recursive: true }).filter((name) => name.endsWith('.ts'));
const hash = createHash('sha256').update(process.env.TULIS_WASM_NAMES ?? '');
for (const file of [
  ...files.sort().map((name) => `${SOURCES}/${name}`),
  'raster/protocol.ts',
  'scripts/build-wasm.mjs',
  'node_modules/assemblyscript/package.json',
]) {
  hash.update(readFileSync(file));
}
const [stamp, digest] = [`${OUTPUT}/raster.digest`, hash.digest('hex')];
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
  writeFileSync(`${OUTPUT}/raster.wasm`, await compile());
  writeFileSync(stamp, digest);
}
