import { Flag, Word } from '../protocol';
import { hasFlag, word } from './command';
import { closeFill, fillCubic, fillLine, moveFill } from './fill';
import { spend } from './host';
import { ellipseCoordinates } from './scratch';
import { endSubpath, moveStroke, strokeCubic, strokeLine } from './stroke';

enum Verb {
  move,
  line,
  quad,
  cubic,
  close,
}

const KAPPA: f64 = (4.0 / 3.0) * (Math.SQRT2 - 1);
const ELLIPSE_VERBS = memory.data<u8>([0, 3, 3, 3, 3, 4]);
/** The points of the unit circle, clockwise from three o'clock. */
// biome-ignore format: one segment a row
const UNIT_CIRCLE = memory.data<f64>([
  1, 0,
  1, KAPPA, KAPPA, 1, 0, 1,
  -KAPPA, 1, -1, KAPPA, -1, 0,
  -1, -KAPPA, -KAPPA, -1, 0, -1,
  KAPPA, -1, 1, -KAPPA, 1, 0,
]);

function ellipseIn(box: usize): usize {
  const radii = f64x2.mul(v128.load(box, 16), f64x2.splat(0.5));
  const center = f64x2.add(v128.load(box), radii);
  for (let at = 0; at < 13 * 16; at += 16) {
    v128.store(ellipseCoordinates + at, f64x2.add(center, f64x2.mul(radii, v128.load(UNIT_CIRCLE + at))));
  }
  return ellipseCoordinates;
}

/** Adds the edges of the command's fill or stroke to the cells. */
export function tracePath(isStroke: bool): void {
  const isEllipse = hasFlag(Flag.ellipse);
  const verbs: usize = isEllipse ? ELLIPSE_VERBS : word(Word.verbs);
  const count = isEllipse ? 6 : word(Word.count);
  let at: usize = isEllipse ? ellipseIn(word(Word.source)) : word(Word.source);
  let x: f64 = 0;
  let y: f64 = 0;
  let startX: f64 = 0;
  let startY: f64 = 0;
  for (let index = 0; index < count; index++) {
    const verb = i32(load<u8>(verbs + index));
    spend(2);
    if (verb === Verb.quad || verb === Verb.cubic) {
      let x1 = load<f64>(at);
      let y1 = load<f64>(at, 8);
      at += verb === Verb.cubic ? 48 : 32;
      let x2 = load<f64>(at - 32);
      let y2 = load<f64>(at - 24);
      const x3 = load<f64>(at - 16);
      const y3 = load<f64>(at - 8);
      if (verb === Verb.quad) {
        x1 = x + (x1 - x) * (2.0 / 3.0);
        y1 = y + (y1 - y) * (2.0 / 3.0);
        x2 = x3 + (x2 - x3) * (2.0 / 3.0);
        y2 = y3 + (y2 - y3) * (2.0 / 3.0);
      }
      if (isStroke) strokeCubic(x1, y1, x2, y2, x3, y3);
      else fillCubic(x, y, x1, y1, x2, y2, x3, y3);
      x = x3;
      y = y3;
      continue;
    }
    x = verb === Verb.close ? startX : load<f64>(at);
    y = verb === Verb.close ? startY : load<f64>(at, 8);
    if (verb !== Verb.close) at += 16;
    if (verb === Verb.move) {
      if (index > 0) finishSubpath(isStroke);
      startX = x;
      startY = y;
    } else if (isStroke) strokeLine(x, y);
    else fillLine(x, y);
    if (verb === Verb.close && isStroke) endSubpath(true);
    if (verb === Verb.line && index > 0) continue;
    if (isStroke) moveStroke(x, y);
    else moveFill(x, y);
  }
  if (count > 0) finishSubpath(isStroke);
}

function finishSubpath(isStroke: bool): void {
  if (isStroke) endSubpath(false);
  else closeFill();
}
