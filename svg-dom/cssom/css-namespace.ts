import { isSupported } from '../../css/sheets/conditions.js';
import { toText } from '../idl/convert.js';
import type { Realm } from '../idl/realm.js';
import { declaredValue, propertyName } from './declared-value.js';

/** https://drafts.csswg.org/cssom/#serialize-an-identifier */
function escapeIdentifier(text: string): string {
  if (text === '-') return '\\-';
  return text.replace(/(?<=^-?)\d|[^\w\u0080-\uffff-]/g, (character) => {
    if (character === '\0') return '\ufffd';
    return /[ -/:-~]/.test(character) ? `\\${character}` : `\\${character.charCodeAt(0).toString(16)} `;
  });
}

/** Defines `CSS.escape` and `CSS.supports`, where the window lacks them. */
export function defineCssNamespace(realm: Realm): void {
  const { window } = realm;
  const members = {
    escape: (text: unknown): string => escapeIdentifier(toText(text)),

    supports(first: unknown, ...rest: unknown[]): boolean {
      const text = toText(first);
      if (rest.length > 0) return declaredValue(window, propertyName(text), toText(rest[0])) !== undefined;
      return isSupported(/^\s*[\w-]+\s*:/.test(text) ? `(${text})` : text);
    },
  };
  const namespace: object =
    window.CSS ??
    Object.create(window.Object.prototype, { [Symbol.toStringTag]: { value: 'CSS', configurable: true } });
  const lacking = Object.entries(members).filter(([name]) => !(name in namespace));
  realm.addMembers(namespace, Object.fromEntries(lacking), () => true);
  realm.setGlobal('CSS', namespace);
}
