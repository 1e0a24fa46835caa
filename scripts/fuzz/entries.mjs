import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';

const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });
/** A jsdom tree is the host's own cost, so it is made only of what is small. */
const LONGEST_HOST_MARKUP = 100_000;
let pool;

/** Each way into Tulis, as a function of the library, a file and options. */
export const ENTRIES = {
  render: ({ render }, file, options) => render(file, options),
  async open({ open }, file, options) {
    const view = await open(file, options);
    try {
      view.document.documentElement.setAttribute('fill', 'teal');
      view.document.documentElement.lastElementChild?.remove();
      view.pointer({ type: 'move', x: 100, y: 100 });
      await view.update();
    } finally {
      view.dispose();
    }
  },
  async frames({ frames }, file, options) {
    for await (const frame of frames(file, { ...options, fps: 2, duration: 1 })) frame.pixels.at(-1);
  },
  timelineOf: ({ timelineOf }, file, options) => timelineOf(file, options),
  animate: ({ exportAnimation }, file, options) =>
    exportAnimation(file, sink(), { ...options, format: 'gif', fps: 2, duration: 1 }),
  pdf: ({ renderPdf }, file, options) => renderPdf(file, options),
  stream: async ({ streamPng }, file, options) => pipeline(await streamPng(file, options), sink()),
  pool({ RenderPool }, file, options) {
    pool ??= new RenderPool({ workers: 1 });
    return pool.render(file, options);
  },
  async installSvgDom(_tulis, file, { fonts }) {
    if (typeof file !== 'string') return;
    const [{ JSDOM, VirtualConsole }, { installSvgDom }] = [await import('jsdom'), await import('../../dist/jsdom.js')];
    const { window } = new JSDOM(file, { virtualConsole: new VirtualConsole() });
    try {
      installSvgDom(window, { fonts });
      for (const element of [...window.document.querySelectorAll('svg, svg *')].slice(0, 20)) {
        element.getBBox?.();
        element.getScreenCTM?.();
        window.getComputedStyle(element).getPropertyValue('fill');
      }
    } finally {
      window.close();
    }
  },
};

/** A large input is allowed more time and memory, so it is packed, as an attacker's would be. */
export const asFile = (svg) => (svg.length > LONGEST_HOST_MARKUP ? gzipSync(svg) : svg);
