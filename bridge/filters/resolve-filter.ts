import { getOrCreate } from '../../core/collections.js';
import { quote } from '../../core/diagnostics.js';
import { ATTRIBUTES } from '../../dom/attributes.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { EMPTY_RECT, hasArea, type Rect } from '../../geometry/rect.js';
import { Filter } from '../../gvt/filter/filter.js';
import type { FilterStep, Operation } from '../../gvt/filter/operations.js';
import type { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { readRegion, usesBoundingBox, viewportKey } from '../effects/units.js';
import { bridgeFailure } from '../extending/bridge-failure.js';
import { resolvePaint } from '../paint/resolve-paint.js';
import { TemplateReader } from '../paint/template-reader.js';
import { addFunction } from './filter-functions.js';
import { type FilterScope, isFilterPrimitiveBridge, PrimitiveReader } from './primitive-reader.js';

const SOURCE: FilterStep = { operation: { kind: 'source', inputs: [] }, subregion: null, linear: false };
const NOTHING: FilterStep = { operation: { kind: 'merge', inputs: [] }, subregion: EMPTY_RECT, linear: false };

interface Request {
  readonly holder: ElementReader;
  readonly user: ElementInstance;
  boundingBox(): Rect | null;
  /** The steps so far, of which the last is the source of what comes next. */
  readonly steps: FilterStep[];
}

/**
 * The filter that the `filter` property of `holder` asks for, in the user space of `user`. `holder` is `user` itself
 * except for a part of it, such as a `tspan`.
 */
export function resolveFilter(
  holder: ElementReader,
  user: ElementInstance,
  boundingBox: () => Rect | null,
): Filter | null {
  if (!holder.style.filter) return null;
  const { references, userAgent } = user.context;
  const steps = [SOURCE];
  for (const item of holder.style.filter) {
    userAgent.budget.spend('elements', 1, holder.element);
    if (item.name !== 'url') {
      addFunction(steps, item, holder.style.color);
      continue;
    }
    const element = references.findOfKind(holder.element, item.url, 'filter');
    if (element) references.enter(element, () => addFilterElement(element, { holder, user, boundingBox, steps }));
  }
  return steps.length > 1 ? new Filter(steps) : null;
}

function addFilterElement(element: SourceElement, request: Request): void {
  const { user, steps, boundingBox } = request;
  const reader = new TemplateReader(element, user, ['filter']);
  const regionBox = usesBoundingBox(reader, ATTRIBUTES.filter.filterUnits) ? boundingBox() : undefined;
  const region = readRegion(reader, regionBox, ATTRIBUTES.filter);
  const box = usesBoundingBox(reader, ATTRIBUTES.filter.primitiveUnits) ? boundingBox() : undefined;
  if (!region || (box !== undefined && !hasArea(box))) {
    steps.push(NOTHING);
    return;
  }
  const standardInput = standardInputs(request, region);
  const results = new Map<string, number>();
  let latest: number | undefined;
  const scope: FilterScope = {
    user,
    steps,
    region,
    box: box ?? null,
    resolve: (name) =>
      name === undefined ? (latest ?? standardInput('SourceGraphic')) : (standardInput(name) ?? results.get(name)),
  };
  const isPrimitive = (child: SourceElement): boolean => isFilterPrimitiveBridge(user.context.getBridge(child));
  const holder = reader.chain.find(({ children }) => children.some(isPrimitive)) ?? element;
  for (const child of holder.children) {
    const bridge = user.context.getBridge(child);
    user.context.userAgent.budget.spend('elements', 1 + child.children.length, child);
    if (!bridge && child.namespaceURI === SVG_NAMESPACE) {
      user.context.warn('unsupported-element', `The element ${quote(child.localName)} is not supported`, child);
    }
    if (!isFilterPrimitiveBridge(bridge)) continue;
    const primitive = new PrimitiveReader(child, scope);
    let operation: ReturnType<typeof bridge.createOperation>;
    try {
      operation = bridge.createOperation(primitive);
    } catch (error) {
      throw bridgeFailure(error, child);
    }
    if (operation.kind === 'custom') {
      // Functions cannot be compared, so the same one is kept until something that it read changes.
      const key = JSON.stringify([operation.inputs, box, region, viewportKey(user.viewport)]);
      operation = user.context.dependencies.share(child, key, () =>
        bridge.createOperation(new PrimitiveReader(child, scope)),
      );
    }
    latest = steps.push({ operation, subregion: primitive.subregionFor(operation), linear: primitive.linear }) - 1;
    const name = primitive.get('result')?.trim();
    if (name) results.set(name, latest);
  }
  if (latest === undefined) steps.push(NOTHING);
}

/** Looks up `SourceGraphic` and its kin. Each becomes a step when it is first asked for. */
function standardInputs(request: Request, region: Rect): (name: string) => number | undefined {
  const { holder, user, steps, boundingBox } = request;
  const source = steps.length - 1;
  const known = new Map<string, number | undefined>();
  const alphaOf = (name: string): Operation => ({ kind: 'alpha', inputs: [lookUp(name) as number] });
  const operationOf = (name: string): Operation | undefined => {
    if (name === 'SourceGraphic') return { kind: 'merge', inputs: [source] };
    if (name === 'SourceAlpha') return alphaOf('SourceGraphic');
    if (name === 'BackgroundImage') return { kind: 'background', inputs: [] };
    if (name === 'BackgroundAlpha') return alphaOf('BackgroundImage');
    if (name !== 'FillPaint' && name !== 'StrokePaint') return undefined;
    const paint = resolvePaint(
      name === 'FillPaint' ? holder.style.fill : holder.style.stroke,
      holder,
      user,
      boundingBox,
    );
    return paint ? { kind: 'paint', paint, inputs: [] } : NOTHING.operation;
  };
  const lookUp = (name: string): number | undefined =>
    getOrCreate(known, name, () => {
      const operation = operationOf(name);
      return operation && steps.push({ operation, subregion: region, linear: false }) - 1;
    });
  return lookUp;
}
