// The blend modes, on one pixel's channels from 0 to 1: https://drafts.fxtf.org/compositing-1/#blending
import { Compositing } from '../protocol';
import { fourthLane, loadChannels, storeChannels } from './pixels';

function all(value: f32): v128 {
  return f32x4.splat(value);
}

function screen(backdrop: v128, source: v128): v128 {
  return f32x4.sub(f32x4.add(backdrop, source), f32x4.mul(backdrop, source));
}

function hardLight(backdrop: v128, source: v128): v128 {
  const twice = f32x4.add(source, source);
  return v128.bitselect(
    f32x4.mul(backdrop, twice),
    screen(backdrop, f32x4.sub(twice, all(1))),
    f32x4.le(twice, all(1)),
  );
}

function softLight(backdrop: v128, source: v128): v128 {
  const cubic = f32x4.add(f32x4.mul(f32x4.sub(f32x4.mul(all(16), backdrop), all(12)), backdrop), all(4));
  const lifted = v128.bitselect(f32x4.mul(cubic, backdrop), f32x4.sqrt(backdrop), f32x4.le(backdrop, all(0.25)));
  const darker = f32x4.mul(backdrop, f32x4.sub(all(1), backdrop));
  const pull = v128.bitselect(darker, f32x4.sub(lifted, backdrop), f32x4.le(source, all(0.5)));
  return f32x4.add(backdrop, f32x4.mul(f32x4.sub(f32x4.add(source, source), all(1)), pull));
}

function dodge(backdrop: v128, source: v128): v128 {
  return f32x4.pmin(all(1), f32x4.div(backdrop, f32x4.pmax(f32x4.sub(all(1), source), all(1e-9))));
}

function luminosityOf(color: v128): f32 {
  return 0.3 * f32x4.extract_lane(color, 0) + 0.59 * f32x4.extract_lane(color, 1) + 0.11 * f32x4.extract_lane(color, 2);
}

function lowest(color: v128): f32 {
  return min(min(f32x4.extract_lane(color, 0), f32x4.extract_lane(color, 1)), f32x4.extract_lane(color, 2));
}

function highest(color: v128): f32 {
  return -lowest(f32x4.neg(color));
}

/** Takes the hue of one colour, the saturation of a second and the luminosity of a third. */
function assemble(hue: v128, saturation: v128, light: v128): v128 {
  const range = highest(hue) - lowest(hue);
  const stretch: f32 = range > 0 ? (highest(saturation) - lowest(saturation)) / range : 0;
  const tint = f32x4.mul(f32x4.sub(hue, all(luminosityOf(hue))), all(stretch));
  const wanted = luminosityOf(light);
  let fit: f32 = 1;
  if (lowest(tint) < 0) fit = min(fit, wanted / -lowest(tint));
  if (highest(tint) > 0) fit = min(fit, (1 - wanted) / highest(tint));
  return f32x4.add(all(wanted), f32x4.mul(tint, all(fit)));
}

function mix(mode: Compositing, backdrop: v128, source: v128): v128 {
  switch (mode) {
    case Compositing.multiply:
      return f32x4.mul(backdrop, source);
    case Compositing.screen:
      return screen(backdrop, source);
    case Compositing.overlay:
      return hardLight(source, backdrop);
    case Compositing.darken:
      return f32x4.pmin(backdrop, source);
    case Compositing.lighten:
      return f32x4.pmax(backdrop, source);
    case Compositing.colorDodge:
      return dodge(backdrop, source);
    case Compositing.colorBurn:
      return f32x4.sub(all(1), dodge(f32x4.sub(all(1), backdrop), f32x4.sub(all(1), source)));
    case Compositing.hardLight:
      return hardLight(backdrop, source);
    case Compositing.softLight:
      return softLight(backdrop, source);
    case Compositing.difference:
      return f32x4.abs(f32x4.sub(backdrop, source));
    case Compositing.exclusion:
      return f32x4.sub(screen(backdrop, source), f32x4.mul(backdrop, source));
    case Compositing.hue:
      return assemble(source, backdrop, backdrop);
    case Compositing.saturation:
      return assemble(backdrop, source, backdrop);
    case Compositing.color:
      return assemble(source, source, backdrop);
    case Compositing.luminosity:
      return assemble(backdrop, backdrop, source);
    default:
      return source;
  }
}

function blendPixel(target: usize, above: usize, below: usize, mode: Compositing): void {
  const source = loadChannels(above);
  const backdrop = loadChannels(below);
  const near = fourthLane(source);
  const far = fourthLane(backdrop);
  const sourceColor = f32x4.div(source, near);
  const backdropColor = f32x4.div(backdrop, far);
  const both = f32x4.div(f32x4.mul(near, far), all(255));
  const apart = f32x4.add(
    f32x4.mul(sourceColor, f32x4.sub(near, both)),
    f32x4.mul(backdropColor, f32x4.sub(far, both)),
  );
  const mixed = f32x4.replace_lane(mix(mode, backdropColor, sourceColor), 3, 1);
  storeChannels(target, f32x4.add(apart, f32x4.mul(mixed, both)));
}

/** `target` may be either of the two rows. */
export function blendRow(target: usize, source: usize, backdrop: usize, count: i32, mode: Compositing): void {
  let above = 0;
  let below = 0;
  let result = 0;
  for (let at = 0; at < count * 4; at += 4) {
    // Drawings are flat, so most pixels repeat the last.
    if (load<i32>(source + at) !== above || load<i32>(backdrop + at) !== below) {
      above = load<i32>(source + at);
      below = load<i32>(backdrop + at);
      if (above >>> 24 === 0 || below >>> 24 === 0) result = above >>> 24 === 0 ? below : above;
      else {
        blendPixel(target + at, source + at, backdrop + at, mode);
        result = load<i32>(target + at);
      }
    }
    store<i32>(target + at, result);
  }
}
