import { Console } from 'node:console';
import { JSDOM, VirtualConsole } from 'jsdom';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { DomWindow } from '../idl/realm.js';

/** A window of Tulis's own copy of jsdom, with an empty SVG document. */
export function createSvgWindow(url: URL | null, runsScripts: boolean): DomWindow {
  const { window } = new JSDOM(`<svg xmlns="${SVG_NAMESPACE}"/>`, {
    contentType: 'image/svg+xml',
    url: url?.href,
    runScripts: runsScripts ? 'outside-only' : undefined,
    // Standard output may be carrying a picture.
    virtualConsole: runsScripts ? new VirtualConsole().forwardTo(new Console(process.stderr)) : undefined,
  });
  return window as unknown as DomWindow;
}
