// Runs after tsc. It keeps the declarations that the entry points lead to, and gives `require` a way to them.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const { exports, dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap(({ types }) => (types ? join(types.default) : []));

const reached = new Set(entries);
for (const file of reached) {
  const code = readFileSync(file, 'utf8').replace(/\/\*.*?\*\//gs, '');
  for (const [, specifier] of code.matchAll(/(?:from |import\(|^import )['"]([^'"]+)['"]/gm)) {
    if (specifier.startsWith('.')) reached.add(join(dirname(file), specifier.replace(/\.js$/, '.d.ts')));
    else if (!(specifier in { ...dependencies, ...peerDependencies }))
      throw new Error(`${file} names ${specifier}, which is not among the dependencies`);
  }
}
for (const name of readdirSync('dist/types', { recursive: true })) {
  const file = join('dist/types', name);
  if (file.endsWith('.d.ts') && !reached.has(file)) rmSync(file);
}

// One set of declarations serves both, so that a class is the same type however it was loaded.
const NOTE = '// @ts-ignore: every Node that Tulis runs on can require an ES module, which `node16` does not know.';
for (const file of entries) {
  const from = `from './${basename(file, '.d.ts')}.js';`;
  const lines = [NOTE, `export * ${from}`];
  if (/^export default /m.test(readFileSync(file, 'utf8'))) lines.push(NOTE, `export { default } ${from}`);
  writeFileSync(file.replace(/\.d\.ts$/, '.d.cts'), `${lines.join('\n')}\n`);
}
