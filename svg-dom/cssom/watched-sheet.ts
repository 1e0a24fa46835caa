import { getOrCreate } from '../../core/collections.js';

const EDITING_METHODS = ['insertRule', 'deleteRule', 'addRule', 'removeRule', 'replaceSync'];
/** Through these a rule can be edited with no call that could be noticed. */
const RULE_DOORS = ['style', 'selectorText', 'cssRules', 'media', 'insertRule', 'deleteRule', 'appendRule', 'findRule'];

interface Written {
  /** As the author gave it. jsdom's `cssText` lacks what jsdom does not understand. */
  readonly text: string | undefined;
  readonly cssText: string;
}

/** Splits a style sheet into its outermost rules. */
function splitRules(text: string): string[] {
  const rules: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of text.matchAll(
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\*.*?\*\/|url\([^)"']*\)|\\.|[{};]/gs,
  )) {
    if (mark === '{') depth++;
    if (mark === '}') depth = Math.max(0, depth - 1);
    if (depth > 0 || (mark !== '}' && mark !== ';')) continue;
    rules.push(text.slice(start, index + 1).trim());
    start = index + 1;
  }
  return depth > 0 ? [...rules, text.slice(start).trim() + '}'.repeat(depth)] : rules;
}

/** Adds the rules of a text that jsdom can read. The others are skipped, as a parser would. */
export function appendRules(sheet: CSSStyleSheet, text: string): void {
  for (const rule of splitRules(text)) {
    try {
      sheet.insertRule(rule, sheet.cssRules.length);
    } catch {}
  }
}

const watched = new WeakMap<CSSStyleSheet, WatchedSheet>();

/**
 * Notices the edits of one of jsdom's style sheets. It changes that object alone, since older versions of jsdom share
 * the prototypes among all windows.
 */
export class WatchedSheet {
  readonly sheet: CSSStyleSheet;
  readonly #onEdit: () => void;
  readonly #written = new WeakMap<CSSRule, Written>();
  /** The rules that a script has opened, which are compared from then on. */
  readonly #opened = new Set<CSSRule>();
  #revision = 0;

  /** `text` is what the sheet was made from. `onEdit` is called when it may have changed. */
  static of(sheet: CSSStyleSheet, onEdit: () => void, text?: () => string): WatchedSheet {
    return getOrCreate(watched, sheet, () => new WatchedSheet(sheet, onEdit, text?.()));
  }

  private constructor(sheet: CSSStyleSheet, onEdit: () => void, text: string | undefined) {
    this.sheet = sheet;
    this.#onEdit = onEdit;
    this.#watchRules(text);
    for (const name of EDITING_METHODS) if (name in sheet) this.#watchMethod(name);
    if ('replace' in sheet) this.#watchReplace();
    const prototype: object = Object.getPrototypeOf(sheet);
    let disabled = Boolean(sheet.disabled);
    const set = (value: unknown): void => {
      disabled = Boolean(value);
      if ('disabled' in prototype) Reflect.set(prototype, 'disabled', disabled, sheet);
      onEdit();
    };
    Object.defineProperty(sheet, 'disabled', { get: () => disabled, set, configurable: true });
  }

  /** Differs whenever the rules may. It is empty while the sheet is as it was made. */
  get signature(): string {
    const edited = [...this.#opened].filter((rule) => this.#isEdited(rule)).map((rule) => rule.cssText);
    return `${this.#revision || ''}${this.sheet.disabled ? 'off' : ''}${edited.join()}`;
  }

  get text(): string {
    if (this.sheet.disabled) return '';
    return Array.from(this.sheet.cssRules, (rule) => {
      const written = this.#written.get(rule);
      return !written || this.#isEdited(rule) ? rule.cssText : (written.text ?? written.cssText);
    }).join('\n');
  }

  #isEdited(rule: CSSRule): boolean {
    return this.#opened.has(rule) && rule.cssText !== this.#written.get(rule)?.cssText;
  }

  #watchMethod(name: string): void {
    const { sheet } = this;
    const usual: (...values: unknown[]) => unknown = Reflect.get(sheet, name);
    const value = (...values: unknown[]): unknown => {
      const result = usual.apply(sheet, values);
      if (name === 'insertRule') this.#watchRule(sheet.cssRules[Number(result)], String(values[0]));
      else if (name === 'replaceSync' || name === 'addRule')
        this.#watchRules(name === 'addRule' ? '' : String(values[0]));
      this.#edited();
      return result;
    };
    Object.defineProperty(sheet, name, { value, writable: true, configurable: true });
  }

  #watchReplace(): void {
    const { sheet } = this;
    const usual = sheet.replace;
    const value = (text: string): Promise<CSSStyleSheet> =>
      usual.call(sheet, text).then(() => {
        this.#watchRules(String(text));
        this.#edited();
        return sheet;
      });
    Object.defineProperty(sheet, 'replace', { value, writable: true, configurable: true });
  }

  #edited(): void {
    this.#revision++;
    for (const rule of this.#opened) if (!rule.parentStyleSheet) this.#opened.delete(rule);
    this.#onEdit();
  }

  #watchRules(text = ''): void {
    const rules = Array.from(this.sheet.cssRules);
    const texts = splitRules(text);
    for (const [at, rule] of rules.entries())
      this.#watchRule(rule, texts.length === rules.length ? texts[at] : undefined);
  }

  #watchRule(rule: CSSRule | undefined, text: string | undefined): void {
    if (!rule || this.#written.has(rule)) return;
    this.#written.set(rule, { text: text && splitRules(text)[0], cssText: rule.cssText });
    const doors = RULE_DOORS.filter((name) => name in rule);
    const own = doors.map((name) => Object.getOwnPropertyDescriptor(rule, name));
    const open = (): CSSRule => {
      for (const [at, name] of doors.entries()) {
        if (own[at]) Object.defineProperty(rule, name, own[at]);
        else Reflect.deleteProperty(rule, name);
      }
      this.#opened.add(rule);
      queueMicrotask(this.#onEdit);
      return rule;
    };
    // jsdom itself reads the selector of every rule.
    const { selectorText } = rule as CSSStyleRule;
    for (const name of doors) {
      Object.defineProperty(rule, name, {
        get: () => (name === 'selectorText' ? selectorText : Reflect.get(open(), name)),
        set: (value) => void Reflect.set(open(), name, value),
        configurable: true,
      });
    }
  }
}
