import { createRequire } from 'node:module';

// Importing these as ES modules would load every part of them that is otherwise lazy.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

/** A plain `tulis render` as one function expression, in ASCII. */
const SCRIPT = new URL('command-script.js', import.meta.url);
/** Compiled code is safe only for the very Node that made it. */
const CACHE = new URL(`command-${process.version}-${process.platform}-${process.arch}.cache`, import.meta.url);

function run(cachedData?: Buffer): InstanceType<typeof Script> {
  const script = new Script(readFileSync(SCRIPT).toString('latin1'), { filename: SCRIPT.href, cachedData });
  script.runInThisContext()(require, SCRIPT.href);
  return script;
}

/** Starts the command from the code that the build compiled, or gives `false` where there is none for this Node. */
export function startCachedCommand(): boolean {
  if (!existsSync(CACHE)) return false;
  run(readFileSync(CACHE));
  return true;
}

/** For the build: runs the command, and keeps the code of every function that it called. */
export function runAndCacheCommand(): void {
  const script = run();
  process.on('exit', () => writeFileSync(CACHE, script.createCachedData()));
}
