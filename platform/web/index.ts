import { needsNode } from '../needs-node.js';
import type { Platform } from '../platform.js';
import { assets } from './assets.js';
import { compression } from './compression.js';
import { photos } from './photos.js';

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel === 'undefined') return void setTimeout(resolve);
    // A browser holds timers back, by a second in a hidden tab.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

export const platform: Platform = {
  ...assets,
  compression,
  photos,
  nextTurn,
  threads: undefined,
  processorTime: undefined,
  handOver: (bytes) => bytes as Uint8Array<ArrayBuffer>,
  files: {
    urlOf: (path) =>
      typeof location !== 'undefined' && URL.canParse(path, location.href)
        ? new URL(path, location.href)
        : needsNode('A baseUrl that is a file path', 'give a whole URL'),
    read: () => needsNode('Reading a file: URL', "give the document's text or bytes"),
    confinedTo: (roots) =>
      roots?.length ? needsNode('resources.roots', 'give resources.load') : () => Promise.resolve(undefined),
  },
  createFontFinder: () => ({
    inFile: () => needsNode('fonts.files', 'give fonts.data'),
    inFolder: () => needsNode('fonts.dirs', 'give fonts.data'),
    installed: () => [],
  }),
};
