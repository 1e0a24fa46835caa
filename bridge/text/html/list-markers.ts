import type { SourceElement } from '../../../dom/source-element.js';

const ROMAN: readonly (readonly [number, string])[] = [
  [1000, 'm'],
  [900, 'cm'],
  [500, 'd'],
  [400, 'cd'],
  [100, 'c'],
  [90, 'xc'],
  [50, 'l'],
  [40, 'xl'],
  [10, 'x'],
  [9, 'ix'],
  [5, 'v'],
  [4, 'iv'],
  [1, 'i'],
];

function roman(value: number): string {
  const [size, letters] = ROMAN.find(([size]) => size <= value) ?? [0, ''];
  return size === 0 ? '' : letters + roman(value - size);
}

function alphabetic(value: number): string {
  return value === 0 ? '' : alphabetic(Math.floor((value - 1) / 26)) + String.fromCharCode(97 + ((value - 1) % 26));
}

/** Numbers the items of lists, which must be met in document order. */
export class ListCounters {
  readonly #next = new Map<SourceElement | null, number>();

  /** The text before an item, such as `3. `. */
  markerOf(item: SourceElement, type: string): string {
    const given = (text: string | undefined): number | undefined =>
      /^-?\d{1,9}$/.test(text ?? '') ? Number(text) : undefined;
    const value = given(item.get('value')) ?? this.#next.get(item.parent) ?? given(item.parent?.get('start')) ?? 1;
    this.#next.set(item.parent, value + 1);
    const letters =
      type === 'decimal' || value < 1 || value > 3999
        ? `${value}`
        : type.endsWith('roman')
          ? roman(value)
          : alphabetic(value);
    return `${type.startsWith('upper') ? letters.toUpperCase() : letters}. `;
  }
}
