export type { FilterPrimitiveBridge, PrimitiveReader } from '../bridge/filters/primitive-reader.js';
export type { CustomOperation, PixelBlock } from '../gvt/filter/operations.js';
export { AbstractRed, type RedOptions, SimpleRenderedImage } from '../renderer/images/abstract-red.js';
export type { CachableRed } from '../renderer/images/cachable-red.js';
export { Raster } from '../renderer/images/raster.js';
export { TileCache, TileCacheRed } from '../renderer/images/tile-cache.js';
