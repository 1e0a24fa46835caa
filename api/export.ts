export {
  type ExportAnimationOptions,
  type ExportedAnimation,
  exportAnimation,
} from '../agent/export/export-animation.js';
export {
  type ExportedPicture,
  type ExportOptions,
  type ExportPictureOptions,
  exportPicture,
} from '../agent/export/export-picture.js';
export type { AnimationFormat, PictureFormat } from '../agent/export/formats.js';
export { loadExtensions } from '../agent/export/load-extensions.js';
export type { Output } from '../agent/export/output-file.js';
