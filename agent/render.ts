import { setImmediate as nextTurn } from 'node:timers/promises';
import { StaticRenderer } from '../renderer/static-renderer.js';
import type { Bitmap } from '../renderer/surface.js';
import { Job } from './job.js';
import { aimRenderer, buildScene } from './layout.js';
import type { Options, Source } from './options.js';
import { createPicture, type Picture } from './picture.js';

/**
 * Draws a document once.
 *
 * @example const png = await (await render(svg, { width: 800 })).encode('png');
 */
export async function render(source: Source, options: Options = {}): Promise<Picture> {
  const job = new Job(source, options);
  // Native memory is freed only when the event loop turns, which a caller's `await` loop would never let it.
  await nextTurn();
  const context =
    options.scripts === 'trusted'
      ? await (await import('./scripts/scripted-stage.js')).runScripts(source, job)
      : job.createContext(await job.parse(source));
  const renderer = new StaticRenderer(job.rendererOptions);
  try {
    const { root, layout } = await buildScene(context, options);
    renderer.updateOffScreen(layout.width, layout.height);
    renderer.setTree(root);
    aimRenderer(renderer, layout, options);
    renderer.repaint();
    return createPicture(renderer.getOffScreen() as Bitmap, job.log.entries);
  } finally {
    renderer.dispose();
    context.dispose();
  }
}
