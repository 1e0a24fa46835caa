// The calls of the public API as the web has them: each is repeated if a part of Tulis had to be downloaded first.
import { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import { needsNode } from '../../platform/needs-node.js';
import { assets } from '../../platform/web/assets.js';
import { withParts } from '../../platform/web/on-demand.js';
import * as animation from '../frames.js';
import { createBridgeContext as createContextOnce } from '../job.js';
import type { Options, ResourceOptions } from '../options.js';
import { listIds as listIdsOnce } from '../output/list-ids.js';
import { renderPdf as renderPdfOnce } from '../output/render-pdf.js';
import { streamPng as streamPngOnce } from '../output/stream-png.js';
import { render as renderOnce } from '../render.js';

type HostOptions = Pick<Options, 'fonts' | 'resources' | 'signal'>;

/** Refuses what would otherwise fail only once there is text, and keeps a repeat from loading a resource again. */
function prepared<Given extends HostOptions | undefined>(options: Given): Given {
  if (options?.fonts?.files?.length) needsNode('fonts.files', 'give fonts.data');
  if (options?.fonts?.dirs?.length) needsNode('fonts.dirs', 'give fonts.data');
  const load = options?.resources?.load;
  if (typeof load !== 'function') return options;
  const answers = new Map<string, ReturnType<typeof load>>();
  const loadOnce: ResourceOptions['load'] = (url, job) => getOrCreate(answers, url.href, () => load(url, job));
  return { ...options, resources: { ...options?.resources, load: loadOnce } };
}

/** A download is no work of the document's, so only the signal ends the wait. */
const waitUnder = (options: HostOptions | undefined) => (arrival: Promise<unknown>) =>
  new Budget({ milliseconds: Number.POSITIVE_INFINITY }, options?.signal).race(arrival);

function repeating<Source, Given extends HostOptions, Result>(
  call: (source: Source, options?: Given) => Promise<Result>,
): typeof call {
  return async (source, given) => {
    const options = prepared(given);
    return withParts(() => call(source, options), waitUnder(options));
  };
}

export const render: typeof renderOnce = repeating(renderOnce);
export const renderPdf: typeof renderPdfOnce = repeating(renderPdfOnce);
export const streamPng: typeof streamPngOnce = repeating(streamPngOnce);
export const listIds: typeof listIdsOnce = repeating(listIdsOnce);
export const timelineOf: typeof animation.timelineOf = repeating(animation.timelineOf);

/** The caller builds when it likes, with no `await`, so everything has to be there. */
export const createBridgeContext: typeof createContextOnce = async (source, options) => {
  await waitUnder(options)(assets.loadForBuilding());
  return createContextOnce(source, prepared(options));
};

/** A later frame may be the first with bold text, say. The run then starts again, and passes over what was given. */
export const frames: typeof animation.frames = async function* (source, given) {
  const options = prepared(given);
  let run: ReturnType<typeof animation.frames> | undefined;
  try {
    for (let index = 0; ; index++) {
      let isRepeat = false;
      const next = await withParts(async () => {
        if (!run || isRepeat) {
          await run?.return();
          run = animation.frames(source, options);
          for (let passed = 0; passed < index; passed++) await run.next();
        }
        isRepeat = true;
        return run.next();
      }, waitUnder(options));
      if (next.done) return;
      yield next.value;
    }
  } finally {
    await run?.return();
  }
};
