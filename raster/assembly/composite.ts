// Lays one row of a layer on another, or masks by it.
import { Compositing, Word } from '../protocol';
import { blendRow } from './blend';
import { clipCoverage, sourcePixel, targetPixel, word } from './command';
import { spend } from './host';
import {
  alphasOf,
  evenBytes,
  levelsAsWeights,
  loadLevels,
  pinned,
  scalePixels,
  storePixels,
  unpremultiplied,
  weightsOf,
} from './pixels';
import { shadedRow } from './scratch';
import { layCovered, layUniform } from './spans';
import { LINEAR_LIGHT } from './tables';

export function compositeRow(x: i32, y: i32, count: i32): void {
  const mode = word(Word.mode);
  const target = targetPixel(x, y);
  const source = sourcePixel(x, y);
  const isClipped = word(Word.clipStride) !== 0;
  const clip = clipCoverage(x, y);
  if (mode === Compositing.normal) {
    if (isClipped) layCovered(target, source, count, clip);
    else layUniform(target, source, count, (255 * word(Word.opacity)) >> 8);
    return;
  }
  const opacity = pinned(i32x4.splat(word(Word.opacity)));
  const full = pinned(i32x4.splat(255));
  const bytes = evenBytes();
  const faded = shadedRow;
  for (let at = 0; at < count; at += 4) {
    const address = target + at * 4;
    const clipLevels = isClipped ? loadLevels(clip + at) : full;
    const pixels = v128.load(source + at * 4);
    if (mode >= Compositing.alphaMask) {
      const kept = i16x8.q15mulr_sat_s(maskWeights(pixels, mode), weightsOf(full, opacity));
      // What lies outside the clip stays as it is.
      const lost = i16x8.q15mulr_sat_s(i16x8.sub(levelsAsWeights(full), kept), levelsAsWeights(clipLevels));
      storePixels(address, scalePixels(v128.load(address), i16x8.sub(levelsAsWeights(full), lost), bytes), count - at);
      continue;
    }
    const scaled = scalePixels(pixels, weightsOf(clipLevels, opacity), bytes);
    if (mode === Compositing.plusLighter) storePixels(address, i8x16.add_sat_u(scaled, v128.load(address)), count - at);
    else v128.store(faded + at * 4, scaled);
  }
  if (mode >= Compositing.plusLighter) return;
  spend(count * 2);
  blendRow(target, faded, target, count, mode);
}

/** https://drafts.fxtf.org/css-masking-1/#MaskValues */
function maskWeights(pixels: v128, mode: Compositing): v128 {
  if (mode === Compositing.alphaMask) return levelsAsWeights(alphasOf(pixels));
  if (mode === Compositing.luminanceMask) {
    // 0.2125, 0.0721 and 0.7154 in 32768ths. Premultiplied channels have their alpha in them already.
    const redAndBlue = i32x4.dot_i16x8_s(v128.and(pixels, evenBytes()), i32x4.splat(6963 | (2363 << 16)));
    const sum = i32x4.add(redAndBlue, i32x4.dot_i16x8_s(i16x8.shr_u(pixels, 8), i32x4.splat(23442)));
    return levelsAsWeights(i32x4.shr_u(i32x4.add(sum, i32x4.splat(16384)), 15));
  }
  const colors = unpremultiplied(pixels);
  let levels = i32x4.splat(linearLuminanceOf(i32x4.extract_lane(colors, 0)));
  levels = i32x4.replace_lane(levels, 1, linearLuminanceOf(i32x4.extract_lane(colors, 1)));
  levels = i32x4.replace_lane(levels, 2, linearLuminanceOf(i32x4.extract_lane(colors, 2)));
  return levelsAsWeights(i32x4.replace_lane(levels, 3, linearLuminanceOf(i32x4.extract_lane(colors, 3))));
}

function linearLightOf(level: i32): f32 {
  return load<f32>(LINEAR_LIGHT + (level & 255) * 4);
}

function linearLuminanceOf(color: i32): i32 {
  const light: f32 =
    0.2125 * linearLightOf(color) + 0.7154 * linearLightOf(color >> 8) + 0.0721 * linearLightOf(color >> 16);
  return i32(light * f32(color >>> 24) + 0.5);
}
