import type { BridgeContext } from '../../bridge/bridge-context.js';
import { parseViewBox } from '../../bridge/elements/view-box.js';
import type { Diagnostic } from '../../core/diagnostics.js';
import type { SourceElement } from '../../dom/source-element.js';
import { type Rect, transformRect } from '../../geometry/rect.js';
import { Job } from '../job.js';
import type { Options, Source } from '../options.js';
import { buildStill } from './scene.js';

export interface IdEntry {
  id: string;
  /** The element's local name. */
  element: string;
  /**
   * Around its shapes and their strokes, in the document's CSS pixels, as `area` takes them. For a `symbol`, its
   * `viewBox`. `null` for what is not drawn where it stands, such as a gradient.
   */
  box: Rect | null;
  line: number;
}

function boxOf(context: BridgeContext, element: SourceElement): Rect | null {
  if (element.is('symbol')) return parseViewBox(element.get('viewBox') ?? '') ?? null;
  const node = context.getGraphicsNode(element);
  let box = node?.strokeBounds ?? null;
  for (let at = node; at; at = at.parent) box = transformRect(at.transform, box);
  return box;
}

/**
 * Lists the elements that have an id, in document order.
 *
 * @example for (const { id, element } of (await listIds(sprite)).ids) if (element === 'symbol') await render(sprite, { id });
 */
export async function listIds(
  source: Source,
  options: Omit<Options, 'id'> = {},
): Promise<{ ids: IdEntry[]; warnings: Diagnostic[] }> {
  const job = new Job(source, options);
  const { context } = await buildStill(job, source, { ...options, id: undefined }, (one) => {
    if (!one.isInteractive()) one.setInteractive(true);
  });
  try {
    const ids: IdEntry[] = [];
    context.document.root.walk((element) => {
      job.budget.tick();
      const id = element.attributes.get('id');
      if (id) ids.push({ id, element: element.localName, box: boxOf(context, element), line: element.line });
    });
    return { ids, warnings: job.log.entries };
  } finally {
    context.dispose();
  }
}
