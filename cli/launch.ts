#!/usr/bin/env node
import modules from 'node:module';
import { startCachedCommand } from './cached-script.js';

// Compiling is most of a small job, and Node 20 can load only a plain script ready compiled. But an extension imports
// the library, and must get the same classes as the command: then the command runs as the modules that it shares.
const hasExtension = process.argv.some((word) => word.startsWith('--extension'));
if (hasExtension || !startCachedCommand()) {
  (modules as { enableCompileCache?: () => void }).enableCompileCache?.();
  await import('./main.js');
}
