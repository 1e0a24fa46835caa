import { Console } from 'node:console';
import type { Context } from 'node:vm';
import type { DomWindow } from '../../dom/dom-window.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { jsdom } from '../../platform/node/packages.js';
import { onElementCreated } from './internals.js';
import { leaveStyleUnparsed } from './style-parser.js';

/** A window of Tulis's own copy of jsdom, with an empty SVG document. The engine alone reads its styles. */
export function createSvgWindow(url: URL | null, runsScripts: boolean): DomWindow {
  const { JSDOM, VirtualConsole } = jsdom();
  const { window } = new JSDOM(`<svg xmlns="${SVG_NAMESPACE}"/>`, {
    contentType: 'image/svg+xml',
    url: url?.href,
    runScripts: runsScripts ? 'outside-only' : undefined,
    // Standard output may be carrying a picture.
    virtualConsole: runsScripts ? new VirtualConsole().forwardTo(new Console(process.stderr)) : undefined,
  });
  onElementCreated(window.document, (_, inner) => leaveStyleUnparsed(inner));
  return window as unknown as DomWindow;
}

/** An empty HTML page in which a library can be run from outside, and which prints nothing. */
export function createPageWindow(): { window: DomWindow; context: Context } {
  const { JSDOM, VirtualConsole } = jsdom();
  const virtualConsole = new VirtualConsole();
  const page = new JSDOM('<!doctype html>', { runScripts: 'outside-only', pretendToBeVisual: true, virtualConsole });
  return { window: page.window as unknown as DomWindow, context: page.getInternalVMContext() };
}
