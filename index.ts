/// <reference lib="dom" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
// The public API. Whatever is exported here must keep working in every later release.

export * from './api/animation.js';
export * from './api/batch.js';
export * from './api/core.js';
export * from './api/export.js';
export * from './api/extending.js';
export * from './api/filters.js';
export * from './api/interaction.js';
export * from './api/output.js';
export * from './api/scene.js';
export * from './api/types.js';
export * from './api/xbl.js';
