import { ATTRIBUTES } from '../../dom/attributes.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, isInvertible, multiply, scaling, translation } from '../../geometry/matrix.js';
import { hasArea, rect } from '../../geometry/rect.js';
import type { Paint } from '../../gvt/paint.js';
import type { PaintBridge, PaintRequest } from '../bridge.js';
import { resolveTransform } from '../effects/transform.js';
import { readRegion, usesBoundingBox, viewportKey } from '../effects/units.js';
import { fitViewBox, parseViewBox, readAspectRatio } from '../elements/view-box.js';
import { TemplateReader } from './template-reader.js';

export class PatternBridge implements PaintBridge {
  readonly namespaceURI: string = SVG_NAMESPACE;
  readonly localName = 'pattern';

  createPaint(element: SourceElement, { user, boundingBox }: PaintRequest): Paint | null | undefined {
    const { references, dependencies } = user.context;
    const reader = new TemplateReader(element, user, ['pattern']);
    const tile = readRegion(
      reader,
      usesBoundingBox(reader, ATTRIBUTES.pattern.patternUnits) ? boundingBox() : undefined,
      ATTRIBUTES.pattern,
    );
    const holder = reader.chain.find(({ children }) => children.length > 0);
    const viewBox = reader.parsed('viewBox', parseViewBox);
    const box = !viewBox && usesBoundingBox(reader, ATTRIBUTES.pattern.patternContentUnits) ? boundingBox() : undefined;
    if (!tile || !holder || (box !== undefined && !hasArea(box))) return undefined;
    const transform = multiply(resolveTransform(reader, 'patternTransform'), translation(tile.x, tile.y));
    if (!isInvertible(transform) || (viewBox && !hasArea(viewBox))) return null;

    const content = references.enter(holder, () =>
      dependencies.share(holder, viewportKey(user.viewport), () =>
        user.context.getGVTBuilder().buildContent(holder, user),
      ),
    );
    if (!content) return null;
    const { width, height } = tile;
    const unitScale = box ? scaling(box.width, box.height) : IDENTITY;
    const contentTransform = viewBox
      ? fitViewBox(viewBox, rect(0, 0, width, height), readAspectRatio(reader))
      : unitScale;
    return { kind: 'pattern', tile: { width, height }, content, contentTransform, transform };
  }
}
