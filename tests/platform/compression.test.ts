import * as zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compression as onNode } from '../../platform/node/compression.js';
import { decompressBrotli } from '../../platform/web/brotli.js';
import { compression as onWeb } from '../../platform/web/compression.js';

const noise = (length: number) => Buffer.from(Array.from({ length }, (_, at) => Math.imul(at * at, 2654435761) >>> 26));
const data = fc.oneof(fc.uint8Array({ maxLength: 300 }), fc.integer({ min: 4000, max: 70_000 }).map(noise));
const same = (a: Uint8Array, b: Uint8Array) => expect(Buffer.compare(a, b)).toBe(0);

describe.each(Object.entries({ Node: onNode, 'the web': onWeb }))('on %s', (_, compression) => {
  test('every stream agrees with zlib', async () => {
    const property = fc.asyncProperty(data, fc.integer({ min: 0, max: 9 }), async (bytes, level) => {
      expect(compression.crc32(bytes)).toBe(zlib.crc32(bytes));
      same(zlib.inflateSync(compression.deflate(bytes, level)), bytes);
      const parts = [];
      for await (const part of compression.deflateParts([bytes.subarray(0, 99), bytes.subarray(99)], level))
        parts.push(part);
      same(zlib.inflateSync(Buffer.concat(parts)), bytes);
      same(compression.inflate(zlib.deflateSync(bytes, { level }), bytes.length, 1), bytes);
      same(compression.decompress('zlib', zlib.deflateSync(bytes, { level }), bytes.length), bytes);
      same(compression.decompress('gzip', zlib.gzipSync(bytes, { level }), bytes.length), bytes);
    });
    await fc.assert(property, { seed: 17, numRuns: 25 });
  });

  test('a stream that is too long is a RangeError, and one that is cut off is another', () => {
    expect(() => compression.decompress('gzip', zlib.gzipSync(Buffer.alloc(99_999)), 99_998)).toThrow(RangeError);
    const cutOff = () => compression.decompress('gzip', zlib.gzipSync(noise(9000)).subarray(0, 2000), 99_999);
    expect(cutOff).toThrow();
    expect(cutOff).not.toThrow(RangeError);
  });

  test('an image that is cut off gives its first rows', () => {
    const whole = noise(90_000);
    const packed = zlib.deflateSync(whole);
    const start = compression.inflate(packed.subarray(0, packed.length >> 1), whole.length, 1);
    expect(start.length).toBeGreaterThan(30_000);
    same(start, whole.subarray(0, start.length));
  });
});

test("the web's Brotli gives all of its data, and no more than it may", () => {
  const text = Buffer.from('The dictionary has these words. '.repeat(999) + noise(9000).toString('hex'));
  const packed = zlib.brotliCompressSync(text);
  same(decompressBrotli(packed, text.length), text);
  expect(() => decompressBrotli(packed, text.length - 1)).toThrow(RangeError);
});
