import { quote } from '../../core/diagnostics.js';
import { parseNumber } from '../../css/values/numeric.js';
import { parseEach } from '../../css/values/syntax.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { Point } from '../../geometry/matrix.js';
import { EMPTY_RECT, intersection, type Rect, rect, union } from '../../geometry/rect.js';
import type { FilterStep, Operation, Point3 } from '../../gvt/filter/operations.js';
import type { Bridge } from '../bridge.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { UNIT_VIEWPORT } from '../effects/units.js';

/**
 * Turns a child of `filter` into a step. Its subregion, `result` and colour space are handled for it.
 *
 * @example
 * context.putBridge({
 *   namespaceURI, localName: 'feSwap',
 *   createOperation: (primitive) => ({ kind: 'custom', inputs: [primitive.input()], apply(output, [input]) { ... } }),
 * });
 */
export interface FilterPrimitiveBridge extends Bridge {
  createOperation(primitive: PrimitiveReader): Operation;
}

export function isFilterPrimitiveBridge(bridge: Bridge | undefined): bridge is FilterPrimitiveBridge {
  return bridge !== undefined && 'createOperation' in bridge;
}

/** What the primitives of one `filter` element share while it is read for one user. */
export interface FilterScope {
  readonly user: ElementInstance;
  readonly steps: FilterStep[];
  readonly region: Rect;
  /** The user's bounding box, when primitives are measured in fractions of it. */
  readonly box: Rect | null;
  /** The step that a name stands for, or with no name the latest result. */
  resolve(name?: string): number | undefined;
}

function parseNumbers(text: string): number[] | undefined {
  return text.trim() === '' ? [] : parseEach(text.trim().split(/\s*,\s*|\s+/), parseNumber);
}

/** Reads a filter primitive, or a child of one. */
export class PrimitiveReader extends ElementReader {
  readonly #scope: FilterScope;

  /** @internal */
  constructor(element: SourceElement, scope: FilterScope) {
    const { context, viewport } = scope.user;
    super(context, element, context.references.watch(element), viewport);
    this.#scope = scope;
  }

  /** @internal */
  get user(): ElementInstance {
    return this.#scope.user;
  }

  /** @internal Whether it works in linear light. */
  get linear(): boolean {
    return this.style.colorInterpolationFilters === 'linearrgb';
  }

  /** The image that an attribute names, for an operation's `inputs`. By default it is the previous result. */
  input(attribute = 'in'): number {
    const name = this.get(attribute)?.trim();
    const step = name ? this.#scope.resolve(name) : undefined;
    if (name && step === undefined)
      this.warn('missing-reference', `There is no earlier result named ${quote(name)}`, attribute);
    return step ?? (this.#scope.resolve() as number);
  }

  /** A list of numbers. */
  numbers(name: string): number[] | undefined {
    return this.parsed(name, parseNumbers);
  }

  /** One number for both axes, or one for each. */
  pair(name: string): Point | undefined {
    return this.parsed(name, (text) => {
      const [x, y = x, extra] = parseNumbers(text) ?? [];
      return x === undefined || extra !== undefined ? undefined : { x, y };
    });
  }

  /** Turns distances in the filter's `primitiveUnits` into user units. */
  toUserUnits({ x, y }: Point): Point {
    const { box } = this.#scope;
    return box ? { x: x * box.width, y: y * box.height } : { x, y };
  }

  /** @internal `kernelUnitLength`, in user units. */
  kernelUnit(): Point | null {
    const unit = this.pair('kernelUnitLength');
    return unit && unit.x > 0 && unit.y > 0 ? this.toUserUnits(unit) : null;
  }

  /** @internal A point in space, from three attributes. */
  position(...names: [string, string, string]): Point3 {
    const [x, y, z] = names.map((name) => this.number(name) ?? 0);
    const { box } = this.#scope;
    if (!box) return { x, y, z };
    const depth = Math.hypot(box.width, box.height) / Math.SQRT2;
    return { x: box.x + x * box.width, y: box.y + y * box.height, z: z * depth };
  }

  /** @internal The children that are SVG elements of these names. */
  childrenNamed(...names: string[]): PrimitiveReader[] {
    return this.element.children
      .filter((child) => names.some((name) => child.is(name)))
      .map((child) => new PrimitiveReader(child, this.#scope));
  }

  /** @internal Adds a step on the way to the primitive's own. */
  addStep(operation: Operation, linear: boolean = this.linear): number {
    return this.#scope.steps.push({ operation, subregion: this.#scope.region, linear }) - 1;
  }

  /** @internal The rectangle that `x`, `y`, `width` and `height` give, before the filter's region cuts it. */
  placement(inputs: readonly number[] = []): Rect {
    const { box, steps, region } = this.#scope;
    const around = inputs.reduce<Rect | null>((all, index) => union(all, steps[index].subregion ?? region), null);
    const fallback = around ?? region;
    const { viewport } = this;
    if (box) this.viewport = UNIT_VIEWPORT;
    const [x, width] = ['x', 'width'].map((name) => this.length(name, 'x'));
    const [y, height] = ['y', 'height'].map((name) => this.length(name, 'y'));
    this.viewport = viewport;
    const unit = box ?? rect(0, 0, 1, 1);
    return rect(
      x === undefined ? fallback.x : unit.x + x * unit.width,
      y === undefined ? fallback.y : unit.y + y * unit.height,
      width === undefined ? fallback.width : width * unit.width,
      height === undefined ? fallback.height : height * unit.height,
    );
  }

  /** @internal */
  subregionFor({ kind, inputs }: Operation): Rect {
    return intersection(this.placement(kind === 'tile' ? [] : inputs), this.#scope.region) ?? EMPTY_RECT;
  }
}
