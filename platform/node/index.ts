import { getOrCreate } from '../../core/collections.js';
import { FONT_NAMES, fallbackFontFile } from '../fallback-fonts.js';
import type { ModuleName, Platform } from '../platform.js';
import { compression } from './compression.js';
import { files } from './files.js';
import { FontFiles } from './font-files.js';
import { installation } from './installed.js';
import { photos } from './photos.js';
import { processorTime } from './processor-time.js';
import { shareMemoryOf, threads } from './threads.js';

const modules = new Map<ModuleName, WebAssembly.Module>();

function compile(name: ModuleName): WebAssembly.Module {
  const binary = installation.assets[name]();
  if (name === 'raster') shareMemoryOf(binary);
  return new WebAssembly.Module(binary);
}

export const platform: Platform = {
  files,
  compression,
  photos,
  threads,
  module: (name) => getOrCreate(modules, name, () => compile(name)),
  fallbackFonts: () => FONT_NAMES.map((name) => fallbackFontFile(name, installation.assets[name]())),
  lineBreaks: (text) => Array.from(new (installation.linebreak().LineBreaker)(text), ({ position }) => position),
  createFontFinder: (describe) => new FontFiles(describe),
  handOver: (bytes) => Buffer.from(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.byteLength),
  processorTime,
  // A test's fake timers replace the global one.
  nextTurn: () => process.getBuiltinModule('node:timers/promises').setImmediate(),
};
