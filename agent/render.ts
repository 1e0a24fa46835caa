import type { Bitmap } from '../core/bitmap.js';
import { StaticRenderer } from '../renderer/static-renderer.js';
import { heedSignal, letMemoryGo } from './event-loop.js';
import { Job } from './job.js';
import { aimRenderer, buildScene } from './layout.js';
import type { Options, Source } from './options.js';
import type { PageSource } from './page-options.js';
import { createPicture, type Picture } from './picture.js';

/**
 * Draws a document once.
 *
 * @example const png = await (await render(svg, { width: 800 })).encode('png');
 */
export async function render(source: Source | PageSource, options: Options = {}): Promise<Picture> {
  const job = new Job(source, options);
  await letMemoryGo();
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
    await heedSignal(job.budget);
    return createPicture(renderer.getOffScreen() as Bitmap, job.log.entries, options);
  } finally {
    renderer.dispose();
    context.dispose();
  }
}
