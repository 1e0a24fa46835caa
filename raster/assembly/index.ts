export { blendRow } from './blend';
export { blurRows } from './blur';
export { execute } from './execute';
export { clearBytes, copyRows, keepAlpha, keepWithin, layOver } from './kernels';
export { premultiplyRow } from './pixels';
export { adler32 } from './png/checksum';
export { filterRows, startFiltering } from './png/filter';
export { compressRows, finishCompressing, startCompressing } from './png/matches';
export { clearScratch, setScratch } from './scratch';
