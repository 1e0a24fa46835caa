import { clamp } from '../../core/values.js';
import { channelOf, colorOf, type Palette } from './palette.js';

/** Levels. A larger error comes from an edge, and spreading it would leave specks beside the edge. */
const LARGEST_ERROR = 12;

/**
 * Palette indices for pixels, with Floyd-Steinberg dithering against banding where `dither` asks. A colour that the palette has is left
 * alone. Pixels that are 0 get the index after the palette's last.
 */
export function indicesOf(pixels: Int32Array, width: number, palette: Palette, dither: boolean): Uint8Array {
  const { colors } = palette;
  const indices = new Uint8Array(pixels.length).fill(colors.length);
  const wanted = new Uint8ClampedArray(3);
  let errors = new Float32Array((width + 2) * 3);
  let errorsBelow = new Float32Array(errors.length);
  for (let start = 0; start < pixels.length; start += width) {
    for (let x = 0; x < width; x++) {
      const color = pixels[start + x];
      if (color === 0) continue;
      let index = palette.indexNearest(color);
      if (dither && colors[index] !== color) {
        const here = (x + 1) * 3;
        for (let channel = 0; channel < 3; channel++)
          wanted[channel] = channelOf(color, channel) + errors[here + channel];
        index = palette.indexNearest(colorOf(wanted[0], wanted[1], wanted[2], color >>> 24));
        for (let channel = 0, at = here; channel < 3; channel++, at++) {
          const error = wanted[channel] - channelOf(colors[index], channel);
          const share = clamp(error, -LARGEST_ERROR, LARGEST_ERROR) / 16;
          errors[at + 3] += 7 * share;
          errorsBelow[at - 3] += 3 * share;
          errorsBelow[at] += 5 * share;
          errorsBelow[at + 3] += share;
        }
      }
      indices[start + x] = index;
    }
    [errors, errorsBelow] = [errorsBelow, errors.fill(0)];
  }
  return indices;
}
