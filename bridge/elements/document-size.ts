import { type Length, parseLength, resolveLength } from '../../css/values/numeric.js';
import type { SourceElement } from '../../dom/source-element.js';
import { hasArea, type Size, transformRect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { BridgeContext } from '../bridge-context.js';
import { ElementReader } from '../build/element-reader.js';
import { parseViewBox } from './view-box.js';

const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** The size that an outermost `svg` asks for through `width`, `height` and `viewBox`, if they say enough. */
export function declaredSize(context: BridgeContext, svg: SourceElement): Size | undefined {
  const { windowSize, styles } = context;
  const reader = new ElementReader(context, svg, styles.styleOf(svg), windowSize);
  const parsedBox = reader.parsed('viewBox', parseViewBox);
  const viewBox = hasArea(parsedBox) ? parsedBox : undefined;
  const side = (name: 'width' | 'height'): number | undefined => {
    const parse = (text: string): Length | string | undefined =>
      text.trim() === 'auto' ? text : parseLength(text, styles.unitsOf(reader.style));
    for (const length of [reader.style[name], reader.parsed(name, parse)]) {
      if (!length || typeof length === 'string' || length.px < 0) continue;
      if (length.percent === 0) return length.px;
      if (windowSize.isChosen && (!viewBox || svg.parent)) return resolveLength(length, windowSize[name]);
    }
    return undefined;
  };
  const width = side('width');
  const height = side('height');
  if (width !== undefined && height !== undefined) return { width, height };
  if (!viewBox) return undefined;
  const scale = width !== undefined ? width / viewBox.width : height !== undefined ? height / viewBox.height : 1;
  return { width: width ?? viewBox.width * scale, height: height ?? viewBox.height * scale };
}

/** The size that shows, from the origin, all that a document draws. */
export function contentSize(node: GraphicsNode | null | undefined): Size {
  const bounds = node && transformRect(node.transform, node.strokeBounds);
  const size = bounds && { width: bounds.x + bounds.width, height: bounds.y + bounds.height };
  return hasArea(size) ? size : DEFAULT_SIZE;
}
