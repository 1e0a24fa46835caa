import { XHTML_NAMESPACE } from '../../dom/namespaces.js';
import { keywordConstants } from '../values/interfaces.js';
import {
  aspectRatio,
  enumeration,
  length,
  type Members,
  type Reflection,
  reflect,
  string,
  stringList,
  viewBox,
} from './reflect.js';

export interface ElementInterface {
  /** The default is `SVGElement`. It must come earlier in the table. */
  readonly parent?: string;
  /** The element that has this interface, if it is not abstract. */
  readonly tag?: string;
  readonly members?: readonly Members[];
  readonly constants?: Readonly<Record<string, number>>;
}

export type InterfaceTable = Readonly<Record<string, ElementInterface>>;

const UNITS = ['userSpaceOnUse', 'objectBoundingBox'];
export const UNIT_TYPES = keywordConstants('SVG_UNIT_TYPE', UNITS);
export const userSpaceUnits = enumeration(UNITS, 'userSpaceOnUse');
export const boundingBoxUnits = enumeration(UNITS, 'objectBoundingBox');

export function box(origin = '0', size = '0'): Record<string, Reflection> {
  return { x: length(origin), y: length(origin), width: length(size), height: length(size) };
}

export const URI_REFERENCE = reflect({ href: string });
export const FIT_TO_VIEW_BOX = reflect({ viewBox, preserveAspectRatio: aspectRatio });

export const TESTS: readonly Members[] = [
  reflect({ requiredExtensions: stringList(' '), requiredFeatures: stringList(' '), systemLanguage: stringList(',') }),
  {
    hasExtension(extension: unknown): boolean {
      return extension === XHTML_NAMESPACE;
    },
  },
];
