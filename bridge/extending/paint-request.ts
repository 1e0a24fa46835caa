import type { SourceElement } from '../../dom/source-element.js';
import type { Rect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { GradientStop } from '../../gvt/paint.js';
import type { PaintRequest } from '../bridge.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { readStops } from '../paint/gradients.js';
import { TemplateReader } from '../paint/template-reader.js';

/** What only an extension asks for is worked out when it does. */
export class ServerRequest implements PaintRequest {
  readonly user: ElementInstance;
  readonly boundingBox: () => Rect | null;
  readonly #server: SourceElement;

  constructor(server: SourceElement, user: ElementInstance, boundingBox: () => Rect | null) {
    this.#server = server;
    this.user = user;
    this.boundingBox = boundingBox;
  }

  get reader(): ElementReader {
    const { context, viewport } = this.user;
    return new ElementReader(context, this.#server, context.references.watch(this.#server), viewport);
  }

  get stops(): () => GradientStop[] {
    return () => readStops(new TemplateReader(this.#server, this.user, ['linearGradient', 'radialGradient']));
  }

  get content(): () => GraphicsNode | undefined {
    const { context } = this.user;
    return () =>
      context.references.enter(this.#server, () => context.getGVTBuilder().buildContent(this.#server, this.user));
  }
}
