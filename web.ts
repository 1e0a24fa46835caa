// `tulis` in a browser and in workerd. It has the names and the types of index.ts.

export {
  createBridgeContext,
  frames,
  listIds,
  render,
  renderPdf,
  streamPng,
  timelineOf,
} from './agent/web/calls.js';
export * from './index.js';
