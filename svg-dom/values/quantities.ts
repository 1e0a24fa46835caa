import { clamp } from '../../core/values.js';
import { DEFAULT_UNITS, parseLength, parsePixels } from '../../css/values/numeric.js';
import { toFloat, toText, toUnsignedShort } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { lengthContextOf } from '../layout/length-context.js';
import { amend, type Cell, type Codec, formatFloat, LiveValue, writerOf } from './cell.js';

/** A number and its unit. A `calc()` keeps its text in `expression`. */
export interface Quantity {
  readonly amount: number;
  readonly unit: string;
  readonly expression?: string;
}

export const NO_QUANTITY: Quantity = { amount: 0, unit: '' };

/** The index of a unit is its type, less one. */
const LENGTH_UNITS = ['', '%', 'em', 'ex', 'px', 'cm', 'mm', 'in', 'pt', 'pc'];
const DEGREES_PER_UNIT: Readonly<Record<string, number>> = { '': 1, deg: 1, rad: 180 / Math.PI, grad: 0.9, turn: 360 };
const ANGLE_UNITS = ['', 'deg', 'rad', 'grad'];

function parseQuantity(text: string): Quantity | undefined {
  const match = /^\s*([+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?)([a-z]*|%)\s*$/i.exec(text);
  const amount = Math.fround(Number(match?.[1]));
  return match && Number.isFinite(amount) ? { amount, unit: match[2].toLowerCase() } : undefined;
}

const formatQuantity = ({ amount, unit, expression }: Quantity): string => expression ?? formatFloat(amount) + unit;

/** Six digits, as CSS writes a number. */
const shortText = ({ amount, unit, expression }: Quantity): string =>
  expression ?? Number(amount.toPrecision(6)) + unit;

const LARGEST_FLOAT = 3.4028234663852886e38;
const nearestFloat = (amount: number): number => Math.fround(clamp(amount, -LARGEST_FLOAT, LARGEST_FLOAT));

export const lengthCodec: Codec<Quantity> = {
  parse(text) {
    if (!parseLength(text, DEFAULT_UNITS)) return undefined;
    return text.includes('(') ? { ...NO_QUANTITY, expression: text.trim() } : parseQuantity(text);
  },
  format: formatQuantity,
};

export const angleCodec: Codec<Quantity> = {
  parse(text) {
    const angle = parseQuantity(text);
    return angle && Object.hasOwn(DEGREES_PER_UNIT, angle.unit) ? angle : undefined;
  },
  format: shortText,
};

interface Scale {
  readonly units: readonly string[];
  readonly codec: Codec<Quantity>;
  /** In user units or degrees. */
  resolve(quantity: Quantity, cell: Cell<Quantity>): number;
}

const LENGTHS: Scale = {
  units: LENGTH_UNITS,
  codec: lengthCodec,
  resolve({ amount, unit, expression }, { element, attribute }) {
    if (!expression && (unit === '' || unit === 'px')) return amount;
    const { units, basis } = lengthContextOf(element, attribute);
    return parsePixels(expression ?? amount + unit, units, basis) ?? 0;
  },
};

const ANGLES: Scale = {
  units: ANGLE_UNITS,
  codec: angleCodec,
  resolve: ({ amount, unit }) => amount * DEGREES_PER_UNIT[unit],
};

/** What `SVGLength` and `SVGAngle` have in common, which is all of their members. */
abstract class LiveQuantity extends LiveValue<Quantity> {
  protected abstract readonly scale: Scale;

  get unitType(): number {
    const { unit, expression } = this.cell.get();
    return expression ? 0 : this.scale.units.indexOf(unit) + 1;
  }

  get value(): number {
    return nearestFloat(this.scale.resolve(this.cell.get(), this.cell));
  }

  set value(value: unknown) {
    const resolved = toFloat(value);
    writerOf(this.cell)(this.#inUnit(resolved, this.cell.get().unit));
  }

  get valueInSpecifiedUnits(): number {
    return this.cell.get().amount;
  }

  set valueInSpecifiedUnits(value: unknown) {
    amend(this.cell, { amount: toFloat(value), expression: undefined });
  }

  get valueAsString(): string {
    return shortText(this.cell.get());
  }

  set valueAsString(value: unknown) {
    const text = toText(value);
    const write = writerOf(this.cell);
    const parsed = this.scale.codec.parse(text);
    if (!parsed) throw new Fault('SyntaxError', `The value "${text}" is not valid`);
    write(parsed);
  }

  newValueSpecifiedUnits(unitType: unknown, value: unknown): void {
    const amount = toFloat(value);
    writerOf(this.cell)({ amount, unit: this.#unitOf(unitType) });
  }

  convertToSpecifiedUnits(unitType: unknown): void {
    writerOf(this.cell)(this.#inUnit(this.scale.resolve(this.cell.get(), this.cell), this.#unitOf(unitType)));
  }

  #unitOf(unitType: unknown): string {
    const unit = this.scale.units[toUnsignedShort(unitType) - 1];
    if (unit === undefined) throw new Fault('NotSupportedError', 'The unit type is unknown');
    return unit;
  }

  #inUnit(resolved: number, unit: string): Quantity {
    const size = this.scale.resolve({ amount: 1, unit }, this.cell);
    return { amount: size === 0 ? 0 : nearestFloat(resolved / size), unit };
  }
}

export class SvgLength extends LiveQuantity {
  protected readonly scale = LENGTHS;
}

export class SvgAngle extends LiveQuantity {
  protected readonly scale = ANGLES;
}

export class SvgNumber extends LiveValue<number> {
  get value(): number {
    return this.cell.get();
  }

  set value(value: unknown) {
    const number = toFloat(value);
    writerOf(this.cell)(number);
  }
}
