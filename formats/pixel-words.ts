/** RGBA bytes as one number a pixel, with red in the low byte. They share memory where their alignment allows. */
export function pixelWords(pixels: Uint8ClampedArray): Int32Array {
  const aligned = pixels.byteOffset % 4 === 0 ? pixels : new Uint8ClampedArray(pixels);
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}
