import { inherits, type Realm } from '../idl/realm.js';

/** Strings, escapes and attribute selectors are passed over. */
const CAMEL_CASE_TYPE =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\.|\[[^\]"']*|(?<=^|[\s,>+~(])([a-z]+[A-Z]\w*)(?![\w|-])/g;
/** Their arguments are no selectors. */
const WITH_OTHER_ARGUMENT = /:(lang|state|dir|part)\(/;

/**
 * The quick matcher of jsdom 27 to 30.0 lowers the case of names such as `foreignObject` in an HTML document. A
 * namespace that stands for any sends the selector to the exact one, and changes nothing else.
 */
export function mendSelectors(realm: Realm): void {
  const { Element, Document, DocumentFragment } = realm.window;
  const { matches } = Element.prototype;
  let knowsNamespaces: boolean | undefined;
  const mended = (node: Node, selectors: unknown): unknown => {
    if (typeof selectors !== 'string' || !/[a-z][A-Z]/.test(selectors) || WITH_OTHER_ARGUMENT.test(selectors)) {
      return selectors;
    }
    try {
      knowsNamespaces ??= matches.call((node.ownerDocument ?? (node as Document)).createElement('a'), '*|a');
    } catch {
      knowsNamespaces = false;
    }
    return knowsNamespaces
      ? selectors.replace(CAMEL_CASE_TYPE, (whole, type) => (type ? `*|${type}` : whole))
      : selectors;
  };
  for (const { prototype } of [Element, Document, DocumentFragment]) {
    for (const name of ['matches', 'closest', 'querySelector', 'querySelectorAll']) {
      const usual: ((selectors: unknown) => unknown) | undefined = Reflect.get(prototype, name);
      if (!usual) continue;
      const members: ThisType<Node> & object = {
        [name](selectors: unknown): unknown {
          return usual.call(this, mended(this, selectors));
        },
      };
      realm.addMembers(prototype, members, (self) => inherits(self, prototype));
    }
  }
}
