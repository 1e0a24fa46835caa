import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

// This file is built as CommonJS, which starts sooner than a module.
const HERE = pathToFileURL(__filename);

/** A plain `tulis render` as one function expression, in ASCII. */
const SCRIPT = new URL('command-script.js', HERE);
/** Compiled code is safe only for the very Node that made it. */
const CACHE = new URL(`command-${process.version}-${process.platform}-${process.arch}.cache`, HERE);

function run(cachedData?: Buffer): Script {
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
