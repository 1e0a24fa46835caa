// Run by scripts/check-hosts.mjs in a project with Jest's default settings.
beforeEach(() => {
  document.body.innerHTML =
    '<style>circle { fill: red }</style><svg width="20" height="20"><circle id="dot" r="5"/></svg>';
});

test('the window has the SVG DOM', () => {
  const circle = document.querySelector('circle');
  expect(circle).toBeInstanceOf(SVGCircleElement);
  expect(circle.getBBox().width).toBe(10);
  expect(() => circle.getPointAtLength(Number.NaN)).toThrow(TypeError);
  expect(structuredClone({ list: [1] })).toStrictEqual({ list: [1] });
});

test('an id is a name, and other globals are as they were', () => {
  expect(window.dot).toBe(document.querySelector('circle'));
  expect(() => new Function('return noSuchName')()).toThrow(ReferenceError);
  globalThis[Symbol.for('mine')] = 1;
  expect(globalThis[Symbol.for('mine')]).toBe(1);
});

test('a ResizeObserver follows fake timers', () => {
  jest.useFakeTimers();
  const callback = jest.fn();
  new ResizeObserver(callback).observe(document.querySelector('svg'));
  jest.runAllTimers();
  expect(callback.mock.calls[0][0][0].contentRect.width).toBe(20);
  jest.useRealTimers();
});

test('an element is drawn with the styles of its page', async () => {
  const { pixels } = await tulis.render(document.querySelector('svg'));
  expect([...pixels.subarray(0, 4)]).toEqual([255, 0, 0, 255]);
});
