import { PlatformObject } from '../idl/realm.js';
import { type Cell, writerOf } from './cell.js';

/** The two values of an attribute. */
export interface Cells<T> {
  readonly base: Cell<T>;
  readonly animated: Cell<T>;
}

/** An attribute whose values are live objects. */
abstract class AnimatedObject extends PlatformObject {
  readonly #base: PlatformObject;
  readonly #animated: PlatformObject;

  constructor(base: PlatformObject, animated: PlatformObject) {
    super();
    this.#base = base;
    this.#animated = animated;
  }

  get baseVal(): PlatformObject {
    return this.#base;
  }

  get animVal(): PlatformObject {
    return this.#animated;
  }
}

/** An attribute whose values are numbers, strings or booleans. */
abstract class AnimatedPrimitive<T> extends PlatformObject {
  readonly #cells: Cells<T>;
  readonly #convert: (value: unknown) => T;

  constructor(cells: Cells<T>, convert: (value: unknown) => T) {
    super();
    this.#cells = cells;
    this.#convert = convert;
  }

  get baseVal(): T {
    return this.#cells.base.get();
  }

  set baseVal(value: unknown) {
    writerOf(this.#cells.base)(this.#convert(value));
  }

  get animVal(): T {
    return this.#cells.animated.get();
  }
}

export class AnimatedAngle extends AnimatedObject {}
export class AnimatedAspectRatio extends AnimatedObject {}
export class AnimatedLength extends AnimatedObject {}
export class AnimatedLengthList extends AnimatedObject {}
export class AnimatedNumberList extends AnimatedObject {}
export class AnimatedRect extends AnimatedObject {}
export class AnimatedTransformList extends AnimatedObject {}
export class AnimatedBoolean extends AnimatedPrimitive<boolean> {}
export class AnimatedEnumeration extends AnimatedPrimitive<number> {}
export class AnimatedInteger extends AnimatedPrimitive<number> {}
export class AnimatedNumber extends AnimatedPrimitive<number> {}
export class AnimatedString extends AnimatedPrimitive<string> {}
