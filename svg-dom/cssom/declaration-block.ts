import { Budget } from '../../core/budget.js';
import type { Declaration } from '../../css/declaration.js';
import { shorthandNamed } from '../../css/properties/table.js';
import { parseDeclarations } from '../../css/sheets/parse-sheet.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { readByJsdom } from '../jsdom/style-parser.js';
import { declaredValue, longhandValues, propertyName } from './declared-value.js';

const longhandsOf = (name: string): readonly string[] => shorthandNamed(name)?.longhands ?? [name];

function overlap(one: string, other: string): boolean {
  if (one === other) return true;
  const parts = shorthandNamed(one)?.longhands;
  return parts ? parts.some((part) => covers(other, part)) : covers(other, one);
}

function covers(outer: string, inner: string): boolean {
  if (outer === inner) return true;
  const parts = shorthandNamed(outer)?.longhands;
  return parts !== undefined && longhandsOf(inner).every((part) => parts.includes(part));
}

/**
 * The valid declarations of a `style` attribute. A shorthand stays as it was written until a part of it is taken away.
 * https://drafts.csswg.org/cssom/#css-declaration-blocks
 */
export class DeclarationBlock {
  readonly #window: DomWindow;
  #declarations: Declaration[] = [];

  constructor(window: DomWindow, text: string) {
    this.#window = window;
    // The engine warns of what is skipped here, when it reads the attribute.
    const declarations = text ? parseDeclarations(text, { budget: new Budget(), warn() {} }) : [];
    for (const { name, value, important = false } of declarations) {
      const property = propertyName(name);
      const yields = !important && this.#declarations.some((old) => old.important && covers(old.name, property));
      if (!yields) this.#put(property, value, important);
    }
  }

  get text(): string {
    return this.#declarations
      .map(({ name, value, important }) => `${name}: ${value}${important ? ' !important' : ''};`)
      .join(' ');
  }

  /** The longhands that are set. */
  get names(): string[] {
    return [...new Set(this.#declarations.flatMap(({ name }) => longhandsOf(name)))];
  }

  get(name: string): string {
    const last = this.#strongest(name);
    if (!last || last.name === name) return last?.value ?? '';
    if (shorthandNamed(name)) return this.#joined(name);
    const parts = longhandValues(last.name, last.value);
    return parts?.find(([part]) => part === name)?.[1] ?? readByJsdom(this.#window, last.name, last.value, name);
  }

  isImportant(name: string): boolean {
    return longhandsOf(name).every((part) => this.#strongest(part)?.important);
  }

  /** Tells whether the value is valid. */
  set(name: string, value: string, important: boolean): boolean {
    if (!this.#put(name, value, important)) return false;
    if (!important && this.#declarations.some((old) => old.important)) this.#split(name, (old) => !!old.important);
    return true;
  }

  remove(name: string): void {
    this.#declarations = this.#declarations.filter((old) => !covers(name, old.name));
    this.#split(name, () => true);
  }

  #put(name: string, given: string, important: boolean): boolean {
    const value = declaredValue(this.#window, name, given);
    if (value === undefined) return false;
    const declaration = { name, value, important };
    const last = this.#declarations.findLastIndex((old) => overlap(old.name, name));
    if (this.#declarations[last]?.name === name) this.#declarations[last] = declaration;
    else this.#declarations.push(declaration);
    this.#declarations = this.#declarations.filter((old) => old === declaration || !covers(name, old.name));
    return true;
  }

  /** Takes the longhands of `name` out of the chosen shorthands. */
  #split(name: string, chooses: (old: Declaration) => boolean): void {
    this.#declarations = this.#declarations.flatMap((old) => {
      if (!overlap(old.name, name) || !chooses(old)) return old;
      const rest = longhandValues(old.name, old.value)?.filter(([part]) => !covers(name, part)) ?? [];
      return rest.map(([part, value]) => ({ ...old, name: part, value }));
    });
  }

  #strongest(name: string): Declaration | undefined {
    const touching = this.#declarations.filter((old) => overlap(old.name, name));
    return touching.findLast(({ important }) => important) ?? touching.at(-1);
  }

  /** A shorthand from its longhands, where those are all alike or are the four sides of a box. */
  #joined(name: string): string {
    const values = longhandsOf(name).map((part) => this.get(part));
    if (values.includes('')) return '';
    if (values.every((value) => value === values[0])) return values[0];
    if (values.length !== 4 || !/top/.test(longhandsOf(name)[0])) return '';
    const [top, right, bottom, left] = values;
    return values.slice(0, left !== right ? 4 : bottom !== top ? 3 : 2).join(' ');
  }
}
