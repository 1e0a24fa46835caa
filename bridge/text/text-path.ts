import { quote } from '../../core/diagnostics.js';
import { parseLength } from '../../css/values/numeric.js';
import { ATTRIBUTES } from '../../dom/attributes.js';
import type { Path } from '../../geometry/path.js';
import { PathMeasure } from '../../geometry/path-measure.js';
import { parsePath } from '../../geometry/path-parser.js';
import type { TextPath } from '../../text/layout/text-content.js';
import { ElementReader } from '../build/element-reader.js';
import { resolveTransform } from '../effects/transform.js';
import { outlineOf } from '../elements/abstract-bridges.js';

export interface ReferencedShape {
  /** With the shape's own transform applied. */
  readonly path: Path;
  readonly reader: ElementReader;
}

export function outlineInParent(reader: ElementReader): Path | null {
  return outlineOf(reader)?.transformed(resolveTransform(reader)) ?? null;
}

/** The outline of the shape that a URL names. Warns when there is none. */
export function referencedShape(from: ElementReader, href: string): ReferencedShape | undefined {
  const { context } = from;
  // Authors often leave out the `#`.
  const element =
    (href.includes('#') ? undefined : context.references.byId(from.element.document, href)) ??
    context.references.find(from.element, href);
  if (!element) return undefined;
  const reader = new ElementReader(context, element, context.references.watch(element), from.viewport);
  const path = outlineInParent(reader);
  if (!path) from.warn('wrong-reference', `${quote(href)} is not a shape`);
  return path ? { path, reader } : undefined;
}

/** What a `textPath` follows, or `null` when it has nothing to follow and is not drawn. */
export function readTextPath(reader: ElementReader): TextPath | null {
  const { href } = reader.element;
  const own = reader.parsed('path', (data) => {
    const { path } = parsePath(data);
    return path.isEmpty ? undefined : path;
  });
  const shape = own || href === undefined ? undefined : referencedShape(reader, href);
  const path = own ?? shape?.path;
  if (!own && href === undefined)
    reader.warn('missing-reference', 'A textPath needs a path or an href, so its text is not drawn');
  if (!path || path.isEmpty) return null;
  if (reader.keywordOf(ATTRIBUTES.textPath.method) === 'stretch')
    reader.warn('unsupported-property', 'method="stretch" is drawn as "align"');
  const { length } = PathMeasure.of(path);
  const offset = reader.parsed('startOffset', (text) => parseLength(text, reader.context.styles.unitsOf(reader.style)));
  const stated = shape?.reader.number('pathLength') ?? -1;
  // https://svgwg.org/svg2-draft/paths.html#PathLengthAttribute: 0 scales all but 0 to infinity.
  const scale = stated >= 0 ? Math.min(length / stated || 0, 1e20) : 1;
  return {
    path,
    startOffset: offset ? offset.px * scale + (offset.percent * length) / 100 : 0,
    reversed: reader.keywordOf(ATTRIBUTES.textPath.side) === 'right',
  };
}
