import { listItems, parseEach } from '../../css/values/syntax.js';
import { compose } from '../../geometry/matrix.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { toInstance, toText, toUnsignedLong } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { type Cell, type Codec, formatFloat, LiveValue, ownCell, writerOf } from './cell.js';
import { DomPoint, type PointValue } from './dom-point.js';
import { lengthCodec, type Quantity, SvgLength, SvgNumber } from './quantities.js';
import { pointValue, SvgPoint } from './svg-geometry.js';
import { matrixOf, matrixStep, SvgTransform, type TransformStep, transformFrom } from './transform.js';

/** How the values of a list appear to scripts. */
interface ItemKind<T> {
  create(cell: Cell<T>): LiveValue<T>;
  /** Checks an argument. */
  accept(value: unknown): LiveValue<T>;
  /** What a script gets, if that is not the live object itself. */
  show?(item: LiveValue<T>): unknown;
}

interface Slot<T> {
  value: T;
  readonly item: LiveValue<T>;
}

/** A list in an attribute. Its items follow the attribute by position, and keep their value once they are dropped. */
abstract class LiveList<T> extends LiveValue<readonly T[]> {
  protected abstract readonly kind: ItemKind<T>;
  readonly #slots: Slot<T>[] = [];
  #seen: readonly T[] | undefined;

  get length(): number {
    return this.cell.get().length;
  }

  get numberOfItems(): number {
    return this.length;
  }

  clear(): void {
    this.#splice(0, this.length);
  }

  initialize(item: unknown): unknown {
    return this.#put(this.kind.accept(item), 0, this.length);
  }

  getItem(index: unknown): unknown {
    return this.#show(this.#current()[this.#existing(index)].item);
  }

  insertItemBefore(item: unknown, index: unknown): unknown {
    return this.#put(this.kind.accept(item), Math.min(toUnsignedLong(index), this.length), 0);
  }

  replaceItem(item: unknown, index: unknown): unknown {
    const accepted = this.kind.accept(item);
    writerOf(this.cell);
    return this.#put(accepted, this.#existing(index), 1);
  }

  removeItem(index: unknown): unknown {
    writerOf(this.cell);
    return this.#show(this.#splice(this.#existing(index), 1)[0].item);
  }

  appendItem(item: unknown): unknown {
    return this.#put(this.kind.accept(item), this.length, 0);
  }

  #show(item: LiveValue<T>): unknown {
    return this.kind.show ? this.kind.show(item) : item;
  }

  #existing(index: unknown): number {
    const at = toUnsignedLong(index);
    if (at >= this.length) throw new Fault('IndexSizeError', `There is no item ${at} in a list of ${this.length}`);
    return at;
  }

  /** An item that already belongs to an element is copied. */
  #put(item: LiveValue<T>, at: number, replaced: number): unknown {
    writerOf(this.cell);
    const slot = this.#createSlot(item.cell.get(), item.cell.element ? undefined : item);
    this.#splice(at, replaced, slot);
    return this.#show(slot.item);
  }

  #splice(at: number, count: number, ...added: Slot<T>[]): Slot<T>[] {
    writerOf(this.cell);
    const removed = this.#current().splice(at, count, ...added);
    removed.forEach(detach);
    this.#write();
    return removed;
  }

  #write(): void {
    this.#seen = this.#slots.map(({ value }) => value);
    writerOf(this.cell)(this.#seen);
  }

  #current(): Slot<T>[] {
    const values = this.cell.get();
    const slots = this.#slots;
    if (values === this.#seen) return slots;
    this.#seen = values;
    slots.splice(values.length).forEach(detach);
    for (const [index, value] of values.entries()) {
      slots[index] ??= this.#createSlot(value);
      slots[index].value = value;
    }
    return slots;
  }

  #createSlot(value: T, item: LiveValue<T> = this.kind.create(ownCell(value))): Slot<T> {
    const slot = { value, item };
    const get = (): T => {
      this.#current();
      return slot.value;
    };
    const set = (next: T): void => {
      this.#current();
      slot.value = next;
      if (item.cell === cell) this.#write();
      else item.cell.set?.(next);
    };
    const cell = { ...this.cell, get, set: this.cell.set && set };
    item.cell = cell;
    return slot;
  }
}

function detach<T>({ item, value }: Slot<T>): void {
  item.cell = ownCell(value);
}

function kindOf<T>(type: new (cell: Cell<T>) => LiveValue<T>, name: string): ItemKind<T> {
  return { create: (cell) => new type(cell), accept: (value) => toInstance(value, type, name) };
}

export class SvgLengthList extends LiveList<Quantity> {
  protected readonly kind = kindOf(SvgLength, 'SVGLength');
}

export class SvgNumberList extends LiveList<number> {
  protected readonly kind = kindOf(SvgNumber, 'SVGNumber');
}

export class SvgPointList extends LiveList<PointValue> {
  protected readonly kind = { ...kindOf(SvgPoint, 'SVGPoint'), accept: kindOf(DomPoint, 'SVGPoint').accept };
}

class StringItem extends LiveValue<string> {}

export class SvgStringList extends LiveList<string> {
  protected readonly kind: ItemKind<string> = {
    create: (cell) => new StringItem(cell),
    accept: (value) => new StringItem(ownCell(toText(value))),
    show: ({ cell }) => cell.get(),
  };
}

export class SvgTransformList extends LiveList<TransformStep> {
  protected readonly kind = kindOf(SvgTransform, 'SVGTransform');

  createSVGTransformFromMatrix(matrix: unknown = {}): SvgTransform {
    return transformFrom(matrix);
  }

  consolidate(): unknown {
    writerOf(this.cell);
    const matrices = this.cell.get().map(matrixOf);
    return matrices.length === 0 ? null : this.initialize(new SvgTransform(ownCell(matrixStep(compose(...matrices)))));
  }
}

export const lengthListCodec: Codec<readonly Quantity[]> = {
  parse: (text) => parseEach(listItems(text), lengthCodec.parse),
  format: (lengths) => lengths.map(lengthCodec.format).join(' '),
};

export const numberListCodec: Codec<readonly number[]> = {
  parse: (text) => parseNumberList(text)?.map(Math.fround),
  format: (numbers) => numbers.map(formatFloat).join(' '),
};

export const pointListCodec: Codec<readonly PointValue[]> = {
  parse(text) {
    const numbers = parseNumberList(text);
    return (
      numbers && Array.from({ length: numbers.length >> 1 }, (_, i) => pointValue(numbers[2 * i], numbers[2 * i + 1]))
    );
  },
  format: (points) => numberListCodec.format(points.flatMap(({ x, y }) => [x, y])),
};

export function stringListCodec(separator: ' ' | ','): Codec<readonly string[]> {
  return {
    parse: (text) => (text.trim() ? text.trim().split(separator === ',' ? /\s*,\s*/ : /\s+/) : []),
    format: (items) => items.join(separator),
  };
}
