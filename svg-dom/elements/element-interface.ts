import { COMMON, FIT, UNITS } from '../../dom/attributes.js';
import { XHTML_NAMESPACE } from '../../dom/namespaces.js';
import { keywordConstants } from '../values/interfaces.js';
import { type Members, reflect, reflectAttributes, stringList } from './reflect.js';

export interface ElementInterface {
  /** The default is `SVGElement`. It must come earlier in the table. */
  readonly parent?: string;
  /** The element that has this interface, if it is not abstract. */
  readonly tag?: string;
  readonly members?: readonly Members[];
  readonly constants?: Readonly<Record<string, number>>;
}

export type InterfaceTable = Readonly<Record<string, ElementInterface>>;

export const UNIT_TYPES = keywordConstants('SVG_UNIT_TYPE', UNITS);
export const URI_REFERENCE = reflectAttributes({ href: COMMON.href });
export const FIT_TO_VIEW_BOX = reflectAttributes(FIT);

export const TESTS: readonly Members[] = [
  reflect({ requiredExtensions: stringList(' '), requiredFeatures: stringList(' '), systemLanguage: stringList(',') }),
  {
    hasExtension(extension: unknown): boolean {
      return extension === XHTML_NAMESPACE;
    },
  },
];
