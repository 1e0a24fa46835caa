import { drawPortable } from './portable.js';

globalThis.drawn = drawPortable();
if (!globalThis.document) globalThis.drawn.catch((error) => ({ error: error.stack })).then(postMessage);
