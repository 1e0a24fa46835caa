import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AbstractRed, Raster, type RedOptions, SimpleRenderedImage, TileCache, TileCacheRed } from '../../index.js';
import { KernelRed, windowOn } from '../../renderer/filters/filter-reds.js';

const valueAt = (x: number, y: number) => (x + 500) * 1000 + y + 500;

class Numbered extends SimpleRenderedImage {
  computed = 0;
  getTile(tileX: number, tileY: number) {
    this.computed++;
    const tile = new Raster(this.getTileBounds(tileX, tileY));
    for (let at = 0; at < tile.words.length; at++) {
      tile.words[at] = valueAt(tile.x + (at % tile.width), tile.y + Math.floor(at / tile.width));
    }
    return tile;
  }
}

class Copy extends AbstractRed {
  copyData(target: Raster) {
    return this.sources[0].copyData(target);
  }
}

const box = (x: number, y: number, width: number, height: number) => ({ x, y, width, height });
const grid: RedOptions = {
  bounds: box(-15, -3, 40, 20),
  tileWidth: 10,
  tileHeight: 8,
  tileGridXOffset: 2,
  tileGridYOffset: -3,
};

describe('the tile grid', () => {
  it('counts from its offset, on both sides of it', () => {
    const image = new Numbered(grid);
    expect([image.minTileX, image.numXTiles, image.minTileY, image.numYTiles]).toEqual([-2, 5, 0, 3]);
    expect([-9, -8, 1, 2].map((x) => image.getXTile(x))).toEqual([-2, -1, -1, 0]);
    expect([image.tileXToX(-2), image.tileYToY(2)]).toEqual([-18, 13]);
    expect(image.getTileBounds(-2, 2)).toEqual(box(-15, 13, 7, 4));
  });

  it('refuses a tile outside the image, and a grid that is not whole pixels', () => {
    expect(() => new Numbered(grid).getTile(3, 0)).toThrow(RangeError);
    expect(() => new Numbered({ ...grid, tileWidth: 0 })).toThrow(RangeError);
    expect(() => new Numbered({ bounds: box(0.5, 0, 1, 1) })).toThrow(RangeError);
  });

  it('gives any area from any grid, transparent outside the image', () => {
    const place = fc.integer({ min: -30, max: 30 });
    const size = fc.integer({ min: 1, max: 25 });
    const area = fc.record({ x: place, y: place, width: size, height: size });
    const options = fc.record({
      bounds: area,
      tileWidth: size,
      tileHeight: size,
      tileGridXOffset: place,
      tileGridYOffset: place,
    });
    fc.assert(
      fc.property(options, area, (given, wanted) => {
        const { words } = new TileCacheRed(new Numbered(given), new TileCache(), { tileWidth: 7 }).getData(wanted);
        const { x: left, y: top, width, height } = given.bounds;
        const expected = Array.from(words, (_, at) => {
          const [x, y] = [wanted.x + (at % wanted.width), wanted.y + Math.floor(at / wanted.width)];
          return x >= left && y >= top && x < left + width && y < top + height ? valueAt(x, y) : 0;
        });
        expect([...words]).toEqual(expected);
      }),
      { seed: 4, numRuns: 100 },
    );
  });
});

describe('an image with a source', () => {
  const source = new Numbered({ ...grid, properties: { dpi: 96, name: 'source' } });

  it('takes its grid and properties from there', () => {
    const copy = new Copy({ sources: [source], properties: { name: 'copy' } });
    expect([copy.bounds, copy.tileWidth, copy.tileGridYOffset]).toEqual([source.bounds, 10, -3]);
    expect(copy.getPropertyNames().map((name) => [name, copy.getProperty(name)])).toEqual([
      ['name', 'copy'],
      ['dpi', 96],
    ]);
    expect(copy.getTile(0, 0).words[0]).toBe(valueAt(2, -3));
  });

  it('maps regions both ways', () => {
    const meter = { measure: <T>(_area: unknown, _cost: number, compute: () => T) => compute() };
    const copy = new Copy({ sources: [source] });
    expect(copy.getDependencyRegion(0, box(20, 0, 50, 5))).toEqual(box(20, 0, 5, 5));
    expect(copy.getDirtyRegion(0, box(90, 0, 5, 5))).toBeNull();
    expect(() => copy.getDirtyRegion(1, box(0, 0, 1, 1))).toThrow(RangeError);
    const recipe = {
      sources: [source],
      bounds: source.bounds,
      cost: 1,
      reach: { x: 2, y: 1 },
      compute: source.getData,
    };
    expect(new KernelRed(meter, recipe).getDependencyRegion(0, box(0, 0, 4, 4))).toEqual(box(-2, -1, 8, 6));
    const moved = windowOn(meter, source, box(-99, -99, 200, 200), { x: 5, y: 0 });
    expect(moved.getDependencyRegion(0, box(0, 0, 4, 4))).toEqual(box(-5, 0, 4, 4));
    expect(moved.getDirtyRegion(0, box(0, 0, 4, 4))).toEqual(box(5, 0, 4, 4));
  });
});

it('keeps the most recently used tiles within the budget', () => {
  const source = new Numbered({ bounds: box(0, 0, 400, 100), tileWidth: 100, tileHeight: 100 });
  const cache = new TileCache(90_000);
  const image = new TileCacheRed(source, cache);
  for (const x of [0, 1, 0, 2, 0]) image.getTile(x, 0);
  expect(source.computed).toBe(3);
  image.getTile(1, 0);
  expect(source.computed).toBe(4);
  expect(cache.bytes).toBeLessThanOrEqual(90_000);
  cache.forget(image);
  expect(cache.bytes).toBe(0);
});
