import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { type BridgeContext, frames, open, render, type SvgView } from '../../index.js';
import { click } from '../support/input.js';
import { BLACK, draw, expectPixel, folderWith, inkBounds, LIME, openView, RED, svg } from '../support/pictures.js';

const TRUSTED = { scripts: 'trusted' } as const;
const BOX = '<rect id="r" width="10" height="10"/>';
const script = (code: string) => `<script><![CDATA[${code}]]></script>`;
const PAINT = script("document.getElementById('r').setAttribute('fill', 'lime')");
const logOf = (view: SvgView) => [...(view.document.defaultView as any).log];

describe('off by default', () => {
  test('render warns and runs nothing', async () => {
    const picture = await draw(BOX + PAINT);
    expectPixel(picture, 5, 5, BLACK);
    expect(picture.warnings.map(({ code }) => code)).toEqual(['script-not-run']);
  });

  test('a view runs no script, handler or inserted script', async () => {
    const handler = `"this.setAttribute('fill', 'red')"`;
    const view = await openView(
      svg(`<rect id="r" width="9" height="9" onclick=${handler} onload=${handler}/>${PAINT}`),
    );
    view.document.documentElement.append(view.document.querySelector('script')!.cloneNode(true));
    click(view, 5, 5);
    await view.update();
    expectPixel(view.snapshot(), 5, 5, BLACK);
  });
});

describe('trusted', () => {
  test('scripts share their globals and run in order, before load', async () => {
    const folder = folderWith({
      'lib.js': "log.push('file')",
      'a.svg': svg(
        `${script("var log = ['first']; addEventListener('load', () => log.push('window'))")}<script href="lib.js"/>
        ${script('log.push(document.currentScript.localName)')}<g onload="log.push(localName)"/>`,
        'width="9" height="9" onload="log.push(evt.target.localName)"',
      ),
    });
    using view = await open(pathToFileURL(join(folder, 'a.svg')), TRUSTED);
    expect(logOf(view)).toEqual(['first', 'file', 'script', 'g', 'svg', 'window']);
  });

  test('event attributes follow edits, and false cancels', async () => {
    const body = `<a href="x"><rect id="r" width="9" height="9" onclick="log.push(event.type); return false"/></a>`;
    const view = await openView(svg(script('var log = []') + body), TRUSTED);
    view.on('link', () => (view.document.defaultView as any).log.push('link'));
    click(view, 5, 5);
    view.document.getElementById('r')!.setAttribute('onclick', 'log.push(this.id)');
    click(view, 5, 5);
    expect(logOf(view)).toEqual(['click', 'r', 'link']);
  });

  test('an inserted script runs once, before the next frame', async () => {
    const view = await openView(svg(script('var log = []')), TRUSTED);
    const root = view.document.documentElement;
    const added = view.document.createElementNS(root.namespaceURI, 'script');
    added.textContent = "log.push('ran')";
    for (const _ of [1, 2]) {
      root.append(added);
      await view.update();
      expect(logOf(view)).toEqual(['ran']);
    }
  });

  test('errors are warnings with their lines, and later scripts run', async () => {
    const faults = [script('\nmissing()'), script('('), '<g onload="throw 5"/>', '<script type="text/tcl">x</script>'];
    const picture = await draw(`${faults.join('\n')}${BOX}${PAINT}`, TRUSTED);
    expectPixel(picture, 5, 5, LIME);
    expect(picture.warnings.map(({ code, line }) => `${code} ${line}`).sort()).toEqual([
      'script-error 2',
      'script-error 3',
      'script-error 4',
      'script-not-run 5',
    ]);
  });

  test('a rejected promise does not end the process, and the console stays off standard output', () => {
    const markup = svg(script("console.log('noise'); (async () => { throw new Error('late'); })()"));
    const program = `const { render } = await import('./dist/index.js');
      console.log((await render(${JSON.stringify(markup)}, { scripts: 'trusted' })).warnings[0].message);`;
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], { stdio: 'pipe' });
    expect(String(output)).toBe('Error: late\n');
  });

  test('a host can add a language', async () => {
    const registerTags = (context: BridgeContext) =>
      context.getInterpreterPool().putInterpreterFactory('text/x-fill', (document) => ({
        evaluate: (code) => document.getElementById('r')!.setAttribute('fill', code),
      }));
    const options = { ...TRUSTED, extensions: [{ registerTags }] };
    expectPixel(await draw(`${BOX}<script type="text/x-fill">red</script>`, options), 5, 5, RED);
  });

  test.each(['with', 'without'])("a caller's document runs its scripts %s a window", async (how) => {
    const markup =
      svg(`${BOX}${script("function paint() { document.getElementById('r').setAttribute('fill', 'lime'); }")}
      <g onload="window.setTimeout(paint, 100)"/>`);
    const { window } = new JSDOM(markup, { contentType: 'image/svg+xml' });
    const ownTimeout = window.setTimeout;
    const document = how === 'with' ? window.document : new window.DOMParser().parseFromString(markup, 'image/svg+xml');
    const view = await open(document, { ...TRUSTED, time: 1 });
    expectPixel(view.snapshot(), 5, 5, LIME);
    view.dispose();
    expect(window.setTimeout).toBe(ownTimeout);
  });
});

describe("the document's clock", () => {
  test('timers wait for it, and run in order at their own times', async () => {
    const code = `var log = []; const start = Date.now();
      const note = (name) => log.push(name + ' ' + Math.round(performance.now()) + ' ' + (new Date() - start));
      const every = setInterval(note, 400, 'interval');
      setTimeout(() => clearInterval(every), 900);
      setTimeout("note('text')", 500);
      clearTimeout(setTimeout(note, 1, 'cancelled'));`;
    const view = await openView(svg(script(code)), TRUSTED);
    await view.update();
    expect(logOf(view)).toEqual([]);
    view.seek(5);
    await view.update();
    expect(logOf(view)).toEqual(['interval 400 400', 'text 500 500', 'interval 800 800']);
  });

  const MOVERS = {
    setInterval: "let x = 0; setInterval(() => r.setAttribute('x', ++x), 100)",
    requestAnimationFrame: `requestAnimationFrame(function step(time) {
      r.setAttribute('x', Math.round(time / 100)); requestAnimationFrame(step); })`,
    await: `(async () => { for (let x = 1; ; x++) {
      await new Promise((wake) => setTimeout(wake, 100)); r.setAttribute('x', x); } })()`,
  };

  test.each(Object.entries(MOVERS))('%s moves frames and a still picture alike', async (_name, code) => {
    const markup = svg(BOX + script(`const r = document.getElementById('r'); ${code}`));
    const places: unknown[] = [];
    for await (const frame of frames(markup, { ...TRUSTED, fps: 2, duration: 1.5 })) places.push(inkBounds(frame)?.x);
    expect(places).toEqual([0, 5, 10]);
    expect(inkBounds(await render(markup, { ...TRUSTED, time: 3 }))?.x).toBe(30);
  });

  test('a timer that sets itself with no delay lets time pass', async () => {
    const view = await openView(
      svg(script('var log = [0]; (function again() { log[0]++; setTimeout(again); })()')),
      TRUSTED,
    );
    view.seek(1);
    await view.update();
    expect(logOf(view)[0]).toBeGreaterThan(240);
    expect(logOf(view)[0]).toBeLessThan(260);
  });
});
