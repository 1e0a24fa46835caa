// The public API. Whatever is exported here must keep working in every later release.
export * from './api/core.js';
export * from './api/extending.js';
export * from './api/scene.js';
