import type { ElementReader } from '../../bridge/build/element-reader.js';
import { AbstractShapeBridge } from '../../bridge/elements/abstract-bridges.js';
import { readBox } from '../../bridge/elements/shapes.js';
import { scanNumbers } from '../../geometry/number-scanner.js';
import { Path } from '../../geometry/path.js';
import { polylinePath, rectPath } from '../../geometry/shapes.js';

/** The outline of a shape. One that has no area draws nothing, but still has a place and a length. */
export function outlineOf(reader: ElementReader): Path {
  const bridge = reader.context.getBridge(reader.element);
  const path = bridge instanceof AbstractShapeBridge ? bridge.createPath(reader) : null;
  return path && !path.isEmpty ? path : flatOutlineOf(reader);
}

const pointPath = (x: number, y: number): Path => polylinePath([x, y, x, y], false);

function flatOutlineOf(reader: ElementReader): Path {
  const { element, style } = reader;
  if (['rect', 'image', 'foreignObject'].includes(element.localName)) return rectPath(readBox(reader));
  if (element.is('circle') || element.is('ellipse')) {
    const x = reader.geometry('cx', style.cx, 'x') ?? 0;
    const y = reader.geometry('cy', style.cy, 'y') ?? 0;
    const rx = (element.is('ellipse') && reader.size('rx', style.rx, 'x')) || 0;
    const ry = (element.is('ellipse') && reader.size('ry', style.ry, 'y')) || 0;
    return rx + ry > 0 ? polylinePath([x + rx, y, x, y + ry, x - rx, y, x, y - ry], true) : pointPath(x, y);
  }
  const { numbers } = scanNumbers(reader.get('points') ?? '');
  return numbers.length < 2 ? Path.EMPTY : pointPath(numbers[0], numbers[1]);
}
