import { expect, test } from 'vitest';
import { Budget, createFontResolver, DocumentLoader, type Options, render, Services } from '../../index.js';
import { FakeClock } from '../anim/support.js';
import { BLUE, draw, expectPixel, inkBounds, LIME, openView, svg } from '../support/pictures.js';
import { testFont } from '../text/test-font.js';

const bytesOf = (text: string) => new TextEncoder().encode(text);
const filled = (color: string) => svg(`<rect width="100" height="100" fill="${color}"/>`);
const IMAGE = '<image href="https://example.test/a.svg" width="100" height="100"/>';

const replacing = (service, replace: (usual) => unknown): Options => ({
  configure(container) {
    const replacement = replace(container.get(service));
    container.rebind(service).toConstantValue(replacement);
  },
});

const REPLACED: Record<keyof typeof Services, () => Promise<void>> = {
  async files() {
    const disk = { '/a.svg': svg('<image href="b.svg" width="100" height="100"/>'), '/b.svg': filled('lime') };
    const read = async (url: URL) => bytesOf(disk[url.pathname]);
    const options = replacing(Services.files, () => ({ read, confinedTo: () => read }));
    expectPixel(await render(new URL('file:///a.svg'), options), 50, 50, LIME);
  },

  async resourceReader() {
    const options = replacing(Services.resourceReader, () => ({ read: async () => bytesOf(filled('lime')) }));
    expectPixel(await draw(IMAGE, options), 50, 50, LIME);
  },

  async documentLoader() {
    const reader = { read: async () => bytesOf(filled('blue')) };
    const create = ({ codecs, budget, warn }) => new DocumentLoader(reader, codecs, budget, warn);
    expectPixel(await draw(IMAGE, replacing(Services.documentLoader, create)), 50, 50, BLUE);
  },

  async codecs() {
    const options = replacing(Services.codecs, (usual) => ({ ...usual, gunzip: () => bytesOf(filled('lime')) }));
    expectPixel(await render(Uint8Array.of(0x1f, 0x8b, 8), options), 50, 50, LIME);
  },

  async fonts() {
    const fonts = createFontResolver({ system: false, data: [testFont({ characters: 'a', advance: 500 })] }, () => {});
    const options = replacing(Services.fonts, () => fonts);
    const picture = await draw('<text y="80" font-size="100">a</text>', options);
    expect(inkBounds(picture)).toEqual({ x: 0, y: 0, width: 50, height: 80 });
  },

  async graphicsBackend() {
    const createSurface = (usual, bounds) => {
      const surface = usual.createSurface(bounds);
      const fill = surface.fill.bind(surface);
      const brush = { kind: 'color', color: { r: 0, g: 0, b: 255, a: 1 } };
      surface.fill = (path, rule, matrix, ink) => fill(path, rule, matrix, { ...ink, brush });
      return surface;
    };
    const options = replacing(Services.graphicsBackend, (usual) => ({
      createSurface: (bounds) => createSurface(usual, bounds),
    }));
    expectPixel(await render(filled('red'), options), 50, 50, BLUE);
  },

  async clock() {
    const clock = new FakeClock();
    const turning = '<rect width="100" height="100"><set attributeName="fill" to="lime" begin="1000s"/></rect>';
    const view = await openView(
      svg(turning),
      replacing(Services.clock, () => clock),
    );
    view.play();
    await clock.run(1_001_000);
    expectPixel(view.snapshot(), 50, 50, LIME);
  },

  async budget() {
    const options = replacing(Services.budget, () => new Budget({ elements: 3 }));
    await expect(draw('<g/>'.repeat(10), options)).rejects.toThrow(/elements/);
  },

  async userAgent() {
    const options = replacing(Services.userAgent, (usual) => ({ ...usual, languages: ['id'] }));
    expectPixel(await draw('<rect width="100" height="100" fill="lime" systemLanguage="id"/>', options), 50, 50, LIME);
  },
};

test.each(Object.keys(Services))('a host can replace the service %s', (name) => REPLACED[name]());

test('a replacement holds for its own call alone', async () => {
  await REPLACED.resourceReader();
  expect((await draw(IMAGE)).warnings.map(({ code }) => code)).toEqual(['blocked-resource']);
});
