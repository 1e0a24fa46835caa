import type { TextCharacter } from '../../bridge/text/text-bridge.js';
import { ATTRIBUTES, TEXT_CONTENT as CONTENT_ATTRIBUTES, TEXT_POSITIONS } from '../../dom/attributes.js';
import { containsPoint } from '../../geometry/rect.js';
import { toUnsignedLong } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { ElementLayout } from '../layout/layout.js';
import { charactersIn } from '../layout/text.js';
import { AnimatedLength } from '../values/animated.js';
import { pointFromInit } from '../values/dom-point.js';
import { keywordConstants } from '../values/interfaces.js';
import { lengthCodec, SvgLength } from '../values/quantities.js';
import { type SvgPoint, type SvgRect, svgPoint, svgRect } from '../values/svg-geometry.js';
import { type InterfaceTable, URI_REFERENCE } from './element-interface.js';
import { live, type Members, reflect, reflectAttributes } from './reflect.js';

const { lengthAdjust } = CONTENT_ATTRIBUTES;
const { method, spacing, side } = ATTRIBUTES.textPath;

const charactersOf = (element: Element): readonly TextCharacter[] => charactersIn(new ElementLayout(element));

function advanceOf(characters: readonly TextCharacter[]): number {
  return Math.fround(characters.reduce((sum, { advance }) => sum + advance, 0));
}

/** Up to `count` characters from one that must exist. */
function slice(element: Element, index: unknown, count: unknown = 1): readonly TextCharacter[] {
  const characters = charactersOf(element);
  const at = toUnsignedLong(index);
  if (at >= characters.length)
    throw new Fault('IndexSizeError', `There is no character ${at} in a text of ${characters.length}`);
  return characters.slice(at, at + toUnsignedLong(count));
}

/** The place in the DOM of an addressable character. A run of white space that collapses counts once, or not at all. */
function placeOf(element: Element, index: number, keepsSpaces: boolean): [Node, number] {
  const SHOW_TEXT = 4;
  const walker = element.ownerDocument.createTreeWalker(element, SHOW_TEXT);
  let left = index;
  let afterSpace = true;
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const text = node.nodeValue ?? '';
    for (let offset = 0; offset < text.length; offset++) {
      const isSpace: boolean = !keepsSpaces && ' \t\r\n'.includes(text[offset]);
      if (!(isSpace && afterSpace) && left-- === 0) return [node, offset];
      afterSpace = isSpace;
    }
  }
  return [element, element.childNodes.length];
}

const TEXT_CONTENT: Members = {
  getNumberOfChars(): number {
    return charactersOf(this).length;
  },

  getComputedTextLength(): number {
    return advanceOf(charactersOf(this));
  },

  getSubStringLength(index: unknown, count: unknown): number {
    return advanceOf(slice(this, index, count ?? 0));
  },

  getStartPositionOfChar(index: unknown): SvgPoint {
    return svgPoint(slice(this, index)[0].start);
  },

  getEndPositionOfChar(index: unknown): SvgPoint {
    return svgPoint(slice(this, index)[0].end);
  },

  getExtentOfChar(index: unknown): SvgRect {
    return svgRect(slice(this, index)[0].extent);
  },

  getRotationOfChar(index: unknown): number {
    return Math.fround(slice(this, index)[0].rotation);
  },

  getCharNumAtPosition(point: unknown = {}): number {
    const { x, y } = pointFromInit(point);
    return charactersOf(this).findLastIndex(
      ({ extent, advance, hidden }) => !hidden && advance !== 0 && containsPoint(extent, x, y),
    );
  },

  selectSubString(index: unknown, count: unknown): void {
    const from = toUnsignedLong(index);
    const to = from + slice(this, index, count ?? 0).length;
    const keepsSpaces = charactersOf(this).length === this.textContent?.length;
    const selection = this.ownerDocument.getSelection();
    selection?.setBaseAndExtent(...placeOf(this, from, keepsSpaces), ...placeOf(this, to, keepsSpaces));
  },
};

/** Without the attribute, it is the length that the text has. */
const textLength = live(AnimatedLength, SvgLength, lengthCodec, (element) => ({
  amount: advanceOf(charactersOf(element)),
  unit: '',
}));

export const TEXT_INTERFACES: InterfaceTable = {
  SVGTextContentElement: {
    parent: 'SVGGraphicsElement',
    members: [reflect({ textLength }), reflectAttributes({ lengthAdjust }), TEXT_CONTENT],
    constants: keywordConstants('LENGTHADJUST', lengthAdjust.keywords),
  },
  SVGTextPositioningElement: {
    parent: 'SVGTextContentElement',
    members: [reflectAttributes(TEXT_POSITIONS)],
  },
  SVGTextElement: { parent: 'SVGTextPositioningElement', tag: 'text' },
  SVGTSpanElement: { parent: 'SVGTextPositioningElement', tag: 'tspan' },
  SVGTextPathElement: {
    parent: 'SVGTextContentElement',
    tag: 'textPath',
    members: [reflectAttributes(ATTRIBUTES.textPath), URI_REFERENCE],
    constants: {
      ...keywordConstants('TEXTPATH_METHODTYPE', method.keywords),
      ...keywordConstants('TEXTPATH_SPACINGTYPE', spacing.keywords),
      ...keywordConstants('TEXTPATH_SIDETYPE', side.keywords),
    },
  },
};
