import { StyleEngine } from '../../css/style-engine.js';
import type { Size } from '../../geometry/rect.js';
import type { BridgeContext } from '../bridge-context.js';
import { STYLE_SHEET } from '../resources/resource-kinds.js';
import { DocumentFonts } from '../text/document-fonts.js';
import type { Dependent } from './dependency-index.js';

/** The size of the window around a document, which knows whether anything has asked for it. */
export class WindowSize implements Size {
  /** Whether the host has chosen the size. */
  isChosen = false;
  #size: Size = { width: 300, height: 150 };
  #wasRead = false;

  get wasRead(): boolean {
    return this.#wasRead;
  }

  get width(): number {
    this.#wasRead = true;
    return this.#size.width;
  }

  get height(): number {
    this.#wasRead = true;
    return this.#size.height;
  }

  /** Tells whether the change can matter to what has been built. */
  set({ width, height }: Size): boolean {
    const matters = this.#wasRead && (width !== this.#size.width || height !== this.#size.height);
    this.#size = { width, height };
    return matters;
  }
}

/** A style engine that loads its sheets through the context, and restyles the document when a late one arrives. */
export function createStyleEngine(context: BridgeContext): StyleEngine {
  const { userAgent, dependencies } = context;
  const sheets: Dependent = {
    sources: undefined,
    invalidate() {
      dependencies.release(sheets);
      context.restyle();
    },
  };
  return new StyleEngine(context.document, {
    media: { viewport: context.windowSize, colorScheme: userAgent.colorScheme },
    userSheet: context.isImage ? undefined : userAgent.userStyleSheet,
    budget: userAgent.budget,
    isStatic: () => !context.isInteractive() && !context.updates,
    measureFont: (style, unit) => context.part(DocumentFonts).emsOf(style, unit),
    warn: (code, message, place) => context.warn(code, message, place),
    loadSheet: (href, { owner, url }) =>
      dependencies.track(sheets, () => context.references.load(owner, href, STYLE_SHEET, url)),
  });
}
