import { open } from '../dist/index.js';
import { milliseconds, picturesAgree, race, report } from './measure.mjs';
import { drawWithResvg, pixelsFromResvg } from './peers.mjs';
import { circles } from './scenes.mjs';

const BATCH = 50;

export async function live({ fonts }) {
  const markup = circles(10_000);
  const [small, large] = [await open(markup), await open(circles(100_000))];
  const edits = (view) => {
    let dot = view.document.documentElement.firstElementChild;
    return async () => {
      for (let edit = 0; edit < BATCH; edit++, dot = dot.nextElementSibling) {
        dot.setAttribute('cx', String(Number(dot.getAttribute('cx')) + 10));
        for (const area of (await view.update()).dirty) view.snapshot(area);
      }
    };
  };
  const edit = await race({
    small: edits(small),
    large: edits(large),
    resvg: () => drawWithResvg(markup, { fonts }).pixels,
  });
  if (
    !picturesAgree(
      small.snapshot(),
      pixelsFromResvg(drawWithResvg(small.document.documentElement.outerHTML, { fonts })),
    )
  ) {
    throw new Error('The edited view does not agree with resvg-js');
  }
  const each = `an update ${milliseconds(edit.small / BATCH)}, resvg-js ${milliseconds(edit.resvg)}`;
  report(
    'One edit among 10,000, copied out, speed over resvg-js',
    (edit.resvg * BATCH) / edit.small,
    { atLeast: 300 },
    each,
  );
  report(
    '  its cost among 100,000, the rest off screen',
    edit.large / edit.small,
    { atMost: 2 },
    milliseconds(edit.large / BATCH),
  );

  const hits = (view) => () => {
    for (let point = 0; point < 2000; point++) view.elementAt((point * 613) % 1920, (point * 389) % 1080);
  };
  const hit = await race({ small: hits(small), large: hits(large) });
  const both = `${milliseconds(hit.large / 2000)} and ${milliseconds(hit.small / 2000)}`;
  report('A hit test among 100,000, cost over 10,000', hit.large / hit.small, { atMost: 2 }, both);
  small.dispose();
  large.dispose();
}
