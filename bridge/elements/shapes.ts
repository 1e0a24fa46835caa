import { quote } from '../../core/diagnostics.js';
import type { Point } from '../../geometry/matrix.js';
import { scanNumbers } from '../../geometry/number-scanner.js';
import { Path, Verb } from '../../geometry/path.js';
import { parsePath } from '../../geometry/path-parser.js';
import { hasArea, type Rect, rect } from '../../geometry/rect.js';
import { ellipsePath, polylinePath, rectPath, roundedRectPath } from '../../geometry/shapes.js';
import type { ElementReader } from '../build/element-reader.js';
import { AbstractShapeBridge } from './abstract-bridges.js';
import { type Outline, ParsedPaths } from './parsed-paths.js';

/** The box that `x`, `y`, `width` and `height` give. */
export function readBox(reader: ElementReader): Rect {
  const { style } = reader;
  return rect(
    reader.geometry('x', style.x, 'x') ?? 0,
    reader.geometry('y', style.y, 'y') ?? 0,
    reader.size('width', style.width, 'x') ?? 0,
    reader.size('height', style.height, 'y') ?? 0,
  );
}

/** A radius that is left out takes the value of the other. */
function readRadii(reader: ElementReader): Point {
  const rx = reader.size('rx', reader.style.rx, 'x');
  const ry = reader.size('ry', reader.style.ry, 'y');
  return { x: rx ?? ry ?? 0, y: ry ?? rx ?? 0 };
}

function ellipseAt(reader: ElementReader, rx: number, ry: number): Path | null {
  const { cx, cy } = reader.style;
  return rx > 0 && ry > 0
    ? ellipsePath(reader.geometry('cx', cx, 'x') ?? 0, reader.geometry('cy', cy, 'y') ?? 0, rx, ry)
    : null;
}

abstract class BuiltInShapeBridge extends AbstractShapeBridge {
  readonly tellsChangesApart = true;
}

export class RectBridge extends BuiltInShapeBridge {
  readonly localName = 'rect';

  createPath(reader: ElementReader): Path | null {
    const box = readBox(reader);
    if (!hasArea(box)) return null;
    const { x, y } = readRadii(reader);
    if (x === 0 || y === 0) return rectPath(box);
    const corner = { x: Math.min(x, box.width / 2), y: Math.min(y, box.height / 2) };
    return roundedRectPath(box, [corner, corner, corner, corner]);
  }
}

export class CircleBridge extends BuiltInShapeBridge {
  readonly localName = 'circle';

  createPath(reader: ElementReader): Path | null {
    const radius = reader.size('r', reader.style.r, 'diagonal') ?? 0;
    return ellipseAt(reader, radius, radius);
  }
}

export class EllipseBridge extends BuiltInShapeBridge {
  readonly localName = 'ellipse';

  createPath(reader: ElementReader): Path | null {
    const { x, y } = readRadii(reader);
    return ellipseAt(reader, x, y);
  }
}

const LINE_VERBS = [Verb.move, Verb.line];

export class LineBridge extends BuiltInShapeBridge {
  readonly localName = 'line';

  createPath(reader: ElementReader): Path {
    return new Path(LINE_VERBS, [
      reader.length('x1', 'x') ?? 0,
      reader.length('y1', 'y') ?? 0,
      reader.length('x2', 'x') ?? 0,
      reader.length('y2', 'y') ?? 0,
    ]);
  }
}

export class PointsBridge extends BuiltInShapeBridge {
  readonly localName: 'polyline' | 'polygon';

  constructor(localName: 'polyline' | 'polygon') {
    super();
    this.localName = localName;
  }

  createPath(reader: ElementReader): Path {
    const isClosed = this.localName === 'polygon';
    const animated = reader.element.typedValue('points', polylinePath) as Path | undefined;
    if (animated) return animated;
    return reader.context.part(ParsedPaths).of(reader, reader.get('points') ?? '', (points) => {
      const { numbers, complete } = scanNumbers(points);
      const path = numbers.length < 4 ? Path.EMPTY : polylinePath(numbers, isClosed);
      if (!complete || numbers.length % 2 !== 0) {
        return { path, fault: `points has an error after ${numbers.length >> 1} pairs; only those are drawn` };
      }
      return { path };
    });
  }
}

export class PathBridge extends BuiltInShapeBridge {
  readonly localName = 'path';

  createPath(reader: ElementReader): Path {
    const animated = reader.style.d === null && (reader.element.typedValue('d', parsePath) as Path | undefined);
    if (animated) return animated;
    return reader.context.part(ParsedPaths).of(reader, reader.style.d ?? reader.get('d') ?? '', parseData);
  }
}

function parseData(data: string): Outline {
  const { path, errorAt } = parsePath(data);
  if (errorAt < 0 || data === 'none') return { path };
  const rest = quote(data.slice(errorAt, errorAt + 20));
  return { path, fault: `The path data has an error at offset ${errorAt}, before ${rest}; it is drawn up to there` };
}
