import { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import type { GlyphRun } from '../../text/text-nodes.js';
import type { BridgeContext } from '../bridge-context.js';

/** Counts the pixels of a document's bitmap glyphs as those of images, each glyph once. */
export class BitmapGlyphs {
  readonly #context: BridgeContext;
  readonly #counted = new WeakSet<GraphicsNode>();

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  count({ clusters }: GlyphRun): void {
    for (const { font, glyphs } of clusters) {
      if (!font.typeface.hasColor) continue;
      for (const { id } of glyphs) {
        const picture = font.typeface.picture(id);
        if (!(picture instanceof ImageNode) || this.#counted.has(picture)) continue;
        const { source } = picture.content;
        if (!source || source instanceof GraphicsNode) continue;
        this.#context.userAgent.budget.spend('imagePixels', source.width * source.height);
        this.#counted.add(picture);
      }
    }
  }
}
