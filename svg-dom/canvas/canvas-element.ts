import { getOrCreate } from '../../core/collections.js';
import { XHTML_NAMESPACE } from '../../dom/namespaces.js';
import { toText } from '../idl/convert.js';
import type { Realm } from '../idl/realm.js';
import { canvasPackageOf } from '../jsdom/canvas-package.js';
import { INITIAL_TEXT_STATE, TextMetrics, type TextState } from './canvas-text.js';
import { Context2D, contexts } from './context-2d.js';

const contextOf = (canvas: HTMLCanvasElement): Context2D => getOrCreate(contexts, canvas, () => new Context2D(canvas));

function dataUrlOf(canvas: HTMLCanvasElement, type: unknown, quality: unknown): string {
  if (canvas.width * canvas.height === 0) return 'data:,';
  const wanted = toText(type).toLowerCase();
  const pixels = contextOf(canvas).surface.canvas;
  if (wanted !== 'image/jpeg' && wanted !== 'image/webp') return pixels.toDataURL('image/png');
  return pixels.toDataURL(wanted, typeof quality === 'number' && quality >= 0 && quality <= 1 ? quality : undefined);
}

/** Gives `canvas` elements a 2D context, unless jsdom has a package for that or a test has put a mock there. */
export function defineCanvas(realm: Realm, document: Document): void {
  const { window } = realm;
  const { prototype } = window.HTMLCanvasElement;
  const found = canvasPackageOf(document.createElementNS(XHTML_NAMESPACE, 'canvas') as HTMLCanvasElement);
  const isMocked = prototype.getContext.name !== 'getContext' || 'mock' in prototype.getContext;
  if (found === 'canvas' || isMocked) return;
  realm.expose({ TextMetrics: { type: TextMetrics } });
  const accepts = (self: unknown): boolean => self instanceof window.HTMLCanvasElement;
  if (found) {
    realm.addMembers(prototype, measuringMembers(realm), accepts);
    return;
  }
  realm.expose({ CanvasRenderingContext2D: { type: Context2D } });
  const members: ThisType<HTMLCanvasElement> & object = {
    getContext(kind: unknown): Context2D | null {
      return toText(kind) === '2d' ? contextOf(this) : null;
    },

    toDataURL(type: unknown = 'image/png', quality: unknown = undefined): string {
      return dataUrlOf(this, type, quality);
    },

    toBlob(callback: (blob: Blob | null) => void, type: unknown = 'image/png', quality: unknown = undefined): void {
      const [, made, data] = /^data:(.*);base64,(.*)/.exec(dataUrlOf(this, type, quality)) ?? [];
      const bytes = data && window.Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
      window.setTimeout(callback, 0, bytes ? new window.Blob([bytes], { type: made }) : null);
    },
  };
  realm.addMembers(prototype, members, accepts);
  for (const side of ['width', 'height']) {
    const usual = Object.getOwnPropertyDescriptor(prototype, side);
    Object.defineProperty(prototype, side, {
      ...usual,
      set(this: HTMLCanvasElement, value: unknown): void {
        usual?.set?.call(this, value);
        contexts.get(this)?.reset();
      },
    });
  }
}

/** The newest jsdom finds the Skia that comes with Tulis, which knows none of the document's fonts. */
function measuringMembers(realm: Realm): ThisType<HTMLCanvasElement> & object {
  const usual = realm.window.HTMLCanvasElement.prototype.getContext;
  return {
    getContext(kind: string, ...rest: unknown[]): unknown {
      const context = usual.call(this, kind, ...rest) as (TextState & Partial<CanvasText>) | null;
      if (kind !== '2d' || !context || Object.hasOwn(context, 'measureText')) return context;
      const value = (text: unknown): unknown => {
        const state = { ...INITIAL_TEXT_STATE };
        for (const name of Object.keys(state) as (keyof TextState)[]) state[name] = context[name] ?? state[name];
        return realm.wrap(new TextMetrics(this, state, toText(text)));
      };
      return Object.defineProperty(context, 'measureText', { value, writable: true, configurable: true });
    },
  };
}
