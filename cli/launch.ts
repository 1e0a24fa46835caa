#!/usr/bin/env node
import modules from 'node:module';
import { startCachedCommand } from './cached-script.js';

/**
 * Compiling is most of a small job, and Node 20 can load only a plain script ready compiled. That script is kept small
 * by leaving out what these words ask for. An extension, besides, must get the very classes that the library exports.
 */
const NEEDS_MODULES = /^--(extension|scripts|watch|queue)|pdf/i;

const [command, ...words] = process.argv.slice(2);
const isPlainRender = command === 'render' && !words.some((word) => NEEDS_MODULES.test(word));
if (!(isPlainRender && startCachedCommand())) {
  (modules as { enableCompileCache?: () => void }).enableCompileCache?.();
  void import('./main.js');
}
