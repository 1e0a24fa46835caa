import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { sliderExtension } from '../../extensions/slider/index.js';
import { AbstractShapeBridge, colorPaint, rectPath, render, Services, SVG_NAMESPACE } from '../../index.js';
import { BLACK, CLEAR, draw, folderWith, inkBounds, openView, pixelAt, svg, WHITE } from '../support/pictures.js';

class Bar extends AbstractShapeBridge {
  constructor(
    readonly width: number,
    override readonly namespaceURI = 'urn:x',
    readonly localName = 'bar',
  ) {
    super();
  }

  createPath(reader: any) {
    return rectPath({ x: 0, y: 0, width: reader.number('size') ?? this.width, height: 10 });
  }
}

const adding = (bridge: any, priority?: number) => ({
  priority,
  registerTags: (context: any) => context.putBridge(bridge),
});
const BAR = '<bar xmlns="urn:x" id="bar"/>';
const widthOf = async (body: string, ...extensions: any[]) => inkBounds(await draw(body, { extensions }))?.width;

test('the star of the manual draws and animates', () => {
  const manual = readFileSync('docs/extensions.md', 'utf8');
  const block = (language: string) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(manual)![1];
  const folder = folderWith({
    'star.mjs': transformSync(block('ts'), { loader: 'ts' }).code,
    'star.svg': block('xml'),
    'main.mjs': `import { render } from 'tulis';
      import star from './star.mjs';
      const at = async (time, x, y) => {
        const { pixels } = await render(new URL('star.svg', import.meta.url), { extensions: [star], time });
        return [...pixels.subarray((y * 100 + x) * 4).subarray(0, 4)];
      };
      console.log(JSON.stringify([await at(0, 50, 22), await at(0, 50, 75), await at(1, 50, 22), await at(1, 50, 50)]));`,
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(process.cwd(), join(folder, 'node_modules/tulis'), 'junction');
  const gold = [255, 215, 0, 255];
  const output = execFileSync(process.execPath, [join(folder, 'main.mjs')], { encoding: 'utf8' });
  expect(JSON.parse(output)).toEqual([gold, CLEAR, CLEAR, gold]);
});

test('the higher priority wins, and built-in elements can be replaced', async () => {
  expect(await widthOf(BAR, adding(new Bar(20), 5), adding(new Bar(30), 2))).toBe(20);
  expect(await widthOf(BAR, adding(new Bar(20)), adding(new Bar(30)))).toBe(30);
  const rect = '<rect width="50" height="50"/>';
  expect(await widthOf(rect, adding(new Bar(20, SVG_NAMESPACE, 'rect')))).toBe(20);
  expect(await widthOf(rect, adding(new Bar(20, SVG_NAMESPACE, 'rect'), -1))).toBe(50);
});

test('the default bridge serves all but the reserved namespaces', async () => {
  const fallback = { registerTags: (context: any) => context.setDefaultBridge(new Bar(20)) };
  const reserve = { registerTags: (context: any) => context.putReservedNamespaceURI('urn:x') };
  const release = { registerTags: (context: any) => context.removeReservedNamespaceURI(SVG_NAMESPACE) };
  expect(await widthOf(BAR, fallback)).toBe(20);
  expect(await widthOf(BAR, fallback, reserve)).toBeUndefined();
  expect(await widthOf('<unknown/>', fallback)).toBeUndefined();
  expect(await widthOf('<unknown/>', fallback, release)).toBe(20);
});

test('a bridge gets edits, input and disposal', async () => {
  const log: string[] = [];
  const bridge = Object.assign(new Bar(20), {
    handlePointer: (_: unknown, { type, x }: any) => log.push(`${type} ${x}`),
    disposeGraphicsNode: () => log.push('node gone'),
  });
  const view = await openView(svg(BAR), { extensions: [{ ...adding(bridge), dispose: () => log.push('disposed') }] });
  const bar = view.document.getElementById('bar')!;
  bar.setAttribute('size', '40');
  bar.setAttribute('transform', 'translate(10)');
  await view.update();
  expect(inkBounds(view.snapshot())).toMatchObject({ x: 10, width: 40 });
  view.pointer({ type: 'down', x: 45, y: 5 });
  bar.remove();
  await view.update();
  view.dispose();
  expect(log).toEqual(['down 35', 'node gone', 'disposed']);
});

test('a paint server follows edits', async () => {
  const grey = {
    namespaceURI: 'urn:x',
    localName: 'grey',
    createPaint(element: any) {
      const level = Number(element.get('level'));
      return colorPaint({ r: level, g: level, b: level, a: 1 });
    },
  };
  const body = '<grey xmlns="urn:x" id="g" level="255"/><rect width="9" height="9" fill="url(#g)"/>';
  const view = await openView(svg(body), { extensions: [adding(grey)] });
  expect(pixelAt(view.snapshot(), 5, 5)).toEqual(WHITE);
  view.document.getElementById('g')!.setAttribute('level', '0');
  await view.update();
  expect(pixelAt(view.snapshot(), 5, 5)).toEqual(BLACK);
});

test('a service can be rebound', async () => {
  const read = async () => Buffer.from(svg('<rect id="r" width="30" height="9"/>'));
  const picture = await draw('<use href="store:shapes#r"/>', {
    configure: (container) => container.rebind(Services.resourceReader).toConstantValue({ read }),
  });
  expect(inkBounds(picture)?.width).toBe(30);
});

const fonts = { system: false, files: ['node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf'] };

test.each(['slider-psvg', 'xbl-card'])('the example %s draws with no warning', async (name) => {
  const picture = await render(pathToFileURL(`examples/${name}.svg`), { extensions: [sliderExtension], fonts });
  expect(picture.warnings).toEqual([]);
});

test('dragging a slider of the colour picker changes the colour', async () => {
  const markup = readFileSync('examples/colour-picker.svg', 'utf8');
  const view = await openView(markup, { extensions: [sliderExtension], fonts, scripts: 'trusted' });
  view.pointer({ type: 'down', x: 300, y: 128 });
  view.pointer({ type: 'move', x: 422, y: 10 });
  await view.update();
  expect(pixelAt(view.snapshot(), 100, 100)).toEqual([232, 200, 117, 255]);
});
