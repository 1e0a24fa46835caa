import { parseTransformAttribute } from '../../css/values/transform.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import { ElementReader } from '../build/element-reader.js';
import { type AspectRatio, parseAspectRatio, parseViewBox, readAspectRatio } from './view-box.js';

interface View {
  readonly viewBox: Rect | undefined;
  readonly aspectRatio: AspectRatio;
  readonly transform?: Matrix;
}

export function ownView(reader: ElementReader): View {
  return { viewBox: reader.parsed('viewBox', parseViewBox), aspectRatio: readAspectRatio(reader) };
}

/** The view of an outermost `svg`: its own, unless the URL's fragment names a `view` element or is an `svgView()`. */
export function viewOf(instance: ElementReader): View {
  const own = ownView(instance);
  const { context, element } = instance;
  const fragment = context.viewFragment.replaceAll('%20', ' ');
  if (!fragment) return own;
  if (fragment.startsWith('svgView(')) {
    const part = (name: string): string =>
      new RegExp(`[(;]${name}\\(((?:[^()]|\\([^)]*\\))*)\\)`).exec(fragment)?.[1] ?? '';
    return {
      viewBox: parseViewBox(part('viewBox')) ?? own.viewBox,
      aspectRatio: parseAspectRatio(part('preserveAspectRatio')) ?? own.aspectRatio,
      transform: parseTransformAttribute(part('transform')),
    };
  }
  const view = context.references.byId(element.document, fragment);
  if (!view?.is('view')) return own;
  const reader = new ElementReader(context, view, context.references.watch(view), instance.viewport);
  return {
    viewBox: reader.parsed('viewBox', parseViewBox) ?? own.viewBox,
    aspectRatio: reader.parsed('preserveAspectRatio', parseAspectRatio) ?? own.aspectRatio,
  };
}
