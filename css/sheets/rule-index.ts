import type { SourceElement } from '../../dom/source-element.js';
import type { Selector } from './selector.js';
import { Field, type Key, KeyedItems } from './selector-keys.js';
import { previousElement } from './siblings.js';

/** The rules that have one key. Where they are many, most are filed again by what they need around the element. */
interface Bucket<Rule> {
  rules: Rule[];
  byAncestor?: KeyedItems<Rule[]>;
  byPrevious?: KeyedItems<Rule[]>;
}

const FEW_RULES = 8;
/** Where two keys are as rare among the rules, these are likely to be the commoner among elements. */
const HANDICAPS: Readonly<Record<string, number>> = { [Field.localName]: 0.5, [Field.attribute]: 0.25 };

/** Finds the few rules that can match an element. Each is filed under the rarest thing that it needs. */
export class RuleIndex<Rule extends { readonly selector: Selector }> {
  readonly #bySubject = new KeyedItems<Bucket<Rule>>();
  readonly #keyless: Bucket<Rule> = { rules: [] };
  readonly #uses = new KeyedItems<{ count: number }>();

  constructor(rules: readonly Rule[]) {
    for (const { selector } of rules) {
      const { keys, ancestorKeys, previousKeys } = selector.subject;
      for (const key of [...keys, ...ancestorKeys, ...previousKeys]) this.#usesOf(key).count++;
    }
    for (const rule of rules) {
      const key = this.#rarest(rule.selector.subject.keys);
      (key ? this.#bySubject.at(key, () => ({ rules: [] })) : this.#keyless).rules.push(rule);
    }
    for (const bucket of [this.#keyless, ...this.#bySubject.all()]) {
      if (bucket.rules.length > FEW_RULES) bucket.rules = bucket.rules.filter((rule) => !this.#refile(rule, bucket));
    }
  }

  /** Lists of rules, among which are all that match. A list may come more than once. */
  candidates(element: SourceElement): Rule[][] {
    const buckets = [this.#keyless];
    const lists: Rule[][] = [];
    this.#bySubject.collect(element, buckets);
    for (const { rules, byAncestor, byPrevious } of buckets) {
      if (rules.length > 0) lists.push(rules);
      const previous = byPrevious && previousElement(element);
      if (previous) byPrevious.collect(previous, lists);
      for (let at = element.parent; at && byAncestor; at = at.parent) byAncestor.collect(at, lists);
    }
    return lists;
  }

  #refile(rule: Rule, bucket: Bucket<Rule>): boolean {
    const { ancestorKeys, previousKeys } = rule.selector.subject;
    const key = this.#rarest([...ancestorKeys, ...previousKeys]);
    if (!key) return false;
    const side = ancestorKeys.includes(key) ? 'byAncestor' : 'byPrevious';
    bucket[side] ??= new KeyedItems();
    bucket[side].at(key, () => []).push(rule);
    return true;
  }

  #usesOf(key: Key): { count: number } {
    return this.#uses.at(key, () => ({ count: Object.hasOwn(HANDICAPS, key.field) ? HANDICAPS[key.field] : 0 }));
  }

  #rarest(keys: readonly Key[]): Key | undefined {
    let rarest: Key | undefined;
    for (const key of keys) if (!rarest || this.#usesOf(key).count < this.#usesOf(rarest).count) rarest = key;
    return rarest;
  }
}
