import { toUnsignedShort } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { amend, type Codec, LiveValue } from './cell.js';

export interface AspectRatioValue {
  readonly align: number;
  readonly meetOrSlice: number;
}

const EDGES = ['Min', 'Mid', 'Max'];
export const ALIGNMENTS = ['none', ...EDGES.flatMap((y) => EDGES.map((x) => `x${x}Y${y}`))];
export const FITS = ['meet', 'slice'];
export const CENTRED: AspectRatioValue = { align: ALIGNMENTS.indexOf('xMidYMid') + 1, meetOrSlice: 1 };

export const aspectRatioCodec: Codec<AspectRatioValue> = {
  parse(text) {
    const [align, fit = 'meet', extra] = text.trim().split(/\s+/);
    const value = { align: ALIGNMENTS.indexOf(align) + 1, meetOrSlice: FITS.indexOf(fit) + 1 };
    return value.align && value.meetOrSlice && !extra ? value : undefined;
  },
  format: ({ align, meetOrSlice }) => `${ALIGNMENTS[align - 1]} ${FITS[meetOrSlice - 1]}`,
};

/** The number of one of `keywords`, counted from 1. */
export function toEnumeration(value: unknown, keywords: readonly string[]): number {
  const number = toUnsignedShort(value);
  if (number < 1 || number > keywords.length)
    throw new Fault('TypeError', `${number} is not a value of this enumeration`);
  return number;
}

export class SvgPreserveAspectRatio extends LiveValue<AspectRatioValue> {
  get align(): number {
    return this.cell.get().align;
  }

  set align(value: unknown) {
    amend(this.cell, { align: toEnumeration(value, ALIGNMENTS) });
  }

  get meetOrSlice(): number {
    return this.cell.get().meetOrSlice;
  }

  set meetOrSlice(value: unknown) {
    amend(this.cell, { meetOrSlice: toEnumeration(value, FITS) });
  }
}
