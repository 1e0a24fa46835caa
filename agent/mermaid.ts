/// <reference lib="dom" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { getOrCreate } from '../core/collections.js';
import { messageOf, TulisError } from '../core/errors.js';
import { mermaidScript } from '../platform/node/packages.js';
import { createPageWindow } from '../svg-dom/jsdom/create-window.js';
import { installSvgDom, type SvgDomOptions } from './jsdom.js';
import { checkOptions, requireOption } from './options.js';

export interface MermaidOptions extends SvgDomOptions {
  /** What `mermaid.initialize` takes, such as `{ theme: 'dark' }`. */
  config?: Record<string, unknown>;
  /** The id of the `svg`, from which mermaid makes all others. Diagrams in one page need different ones. */
  svgId?: string;
  /** The path of a `mermaid.min.js`. The default is that of the installed package. */
  script?: string;
}

interface Mermaid {
  initialize(config: unknown): void;
  render(id: string, text: string): Promise<{ svg: string }>;
}

/** Compiled once, and run in each window. */
const scripts = new Map<string, Script>();

function compile(path: string): Script {
  try {
    return new Script(readFileSync(path, 'utf8'), { filename: path });
  } catch (cause) {
    throw new TulisError('bad-option', `Cannot load mermaid from ${path}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Lays out a diagram with unmodified mermaid, and gives it as an SVG file's text. Each call has a window of its own, so
 * it sets no global, and calls may overlap.
 *
 * @example const picture = await render(await mermaidToSvg('flowchart LR; a --> b'), { scale: 2 });
 */
export async function mermaidToSvg(text: string, options: MermaidOptions = {}): Promise<string> {
  checkOptions(options);
  requireOption(typeof text === 'string', 'The diagram', 'text', text);
  const { config = {}, svgId = 'diagram', script: path = mermaidScript(), ...settings } = options;
  requireOption(/^[a-z_][\w-]*$/i.test(svgId), 'svgId', 'letters, digits, - and _', svgId);
  const script = getOrCreate(scripts, path, () => compile(path));
  const { window, context } = createPageWindow();
  try {
    installSvgDom(window, { ...settings, scripts: 'off', time: undefined });
    script.runInContext(context);
    const mermaid: Mermaid = Reflect.get(window, 'mermaid');
    // mermaid checks what it is given against the classes of its own window.
    mermaid.initialize(window.structuredClone({ startOnLoad: false, suppressErrorRendering: true, ...config }));
    const { svg } = await mermaid.render(svgId, text).catch((error) => Promise.reject(explained(error)));
    // mermaid writes HTML, in which a `<br>` is never closed. An SVG file must be XML.
    const holder = Object.assign(window.document.createElement('div'), { innerHTML: svg });
    return new window.XMLSerializer().serializeToString(holder.querySelector('svg') as Element);
  } finally {
    window.close();
  }
}

function explained(cause: { message?: string; hash?: { loc?: { first_line?: number } } } | undefined): Error {
  if (cause instanceof TulisError) return cause;
  const message = `mermaid cannot draw this: ${cause?.message ?? cause}`;
  return new TulisError('bad-diagram', message, { cause, line: cause?.hash?.loc?.first_line });
}
