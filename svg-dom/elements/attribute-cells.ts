import { XLINK_NAMESPACE } from '../../dom/namespaces.js';
import { Session } from '../session.js';
import type { Cells } from '../values/animated.js';
import { type Cell, type Codec, partOf } from '../values/cell.js';

/** `href` falls back on `xlink:href`. */
function namespaceOf(element: Element, name: string): string | null {
  const isOld = name === 'href' && !element.hasAttributeNS(null, name) && element.hasAttributeNS(XLINK_NAMESPACE, name);
  return isOld ? XLINK_NAMESPACE : null;
}

function animatedText(element: Element, name: string): string | undefined {
  if (!element.isConnected) return undefined;
  const overlay = Session.of(element).current(element).animatedAttributes;
  return overlay?.get(name) ?? (name === 'href' ? overlay?.get('xlink:href') : undefined);
}

/** Parses a text only when it differs from the last. */
class Parsed<T> {
  text: string | null = null;
  value: T | undefined;

  read(text: string | null, codec: Codec<T>): T | undefined {
    if (text !== this.text) this.value = text === null ? undefined : codec.parse(text);
    this.text = text;
    return this.value;
  }
}

/** The base and the animated value of an attribute. `initial` stands in for one that is absent or invalid. */
export function attributeCells<T>(element: Element, attribute: string, codec: Codec<T>, initial: () => T): Cells<T> {
  const written = new Parsed<T>();
  const overlaid = new Parsed<T>();
  const base: Cell<T> = {
    element,
    attribute,
    get: () => written.read(element.getAttributeNS(namespaceOf(element, attribute), attribute), codec) ?? initial(),
    set(value) {
      // The value is kept as it was given, since its text may be rounded.
      written.value = value;
      written.text = Array.isArray(value) && value.length === 0 ? null : codec.format(value);
      if (written.text === null) element.removeAttributeNS(null, attribute);
      else element.setAttributeNS(namespaceOf(element, attribute), attribute, written.text);
    },
  };
  const get = (): T => overlaid.read(animatedText(element, attribute) ?? null, codec) ?? base.get();
  return { base, animated: { element, attribute, get } };
}

export function partsOf<Whole, Part>(
  { base, animated }: Cells<Whole>,
  read: (whole: Whole) => Part,
  replace: (part: Part, whole: Whole) => Whole,
): Cells<Part> {
  return { base: partOf(base, read, replace), animated: partOf(animated, read, replace) };
}
