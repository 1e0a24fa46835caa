import { Fault } from '../idl/errors.js';
import { PlatformObject } from '../idl/realm.js';

/** Where a live object keeps its value: in an attribute, in a list, or by itself. */
export interface Cell<T> {
  get(): T;
  /** Absent where the value is read-only. */
  readonly set?: (value: T) => void;
  /** The element whose attribute holds the value. */
  readonly element?: Element;
  readonly attribute?: string;
}

/** How a value is written in an attribute. */
export interface Codec<T> {
  parse(text: string): T | undefined;
  format(value: T): string;
}

/** An object of the DOM whose state is in a cell. A list moves it to another cell when it takes or drops it. */
export abstract class LiveValue<T> extends PlatformObject {
  cell: Cell<T>;

  constructor(cell: Cell<T>) {
    super();
    this.cell = cell;
  }
}

export function ownCell<T>(initial: T): Cell<T> {
  let value = initial;
  return {
    get: () => value,
    set(next) {
      value = next;
    },
  };
}

/** A view of another cell's value. */
export function partOf<Whole, Part>(
  cell: Cell<Whole>,
  read: (whole: Whole) => Part,
  replace: (part: Part, whole: Whole) => Whole,
): Cell<Part> {
  const { set } = cell;
  return { ...cell, get: () => read(cell.get()), set: set && ((part) => set(replace(part, cell.get()))) };
}

/** The cell's setter. Throws where there is none. */
export function writerOf<T>({ set }: Cell<T>): (value: T) => void {
  if (!set) throw new Fault('NoModificationAllowedError', 'The object is read-only');
  return set;
}

export function amend<T extends object>(cell: Cell<T>, changes: Partial<T>): void {
  writerOf(cell)({ ...cell.get(), ...changes });
}

/** The shortest text that reads back as the same 32-bit number. */
export function formatFloat(value: number): string {
  const float = Math.fround(value);
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return String(short);
  }
  return String(Number(float.toPrecision(9)));
}
