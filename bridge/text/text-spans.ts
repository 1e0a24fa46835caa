import { quote } from '../../core/diagnostics.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { TextPath } from '../../text/layout/text-content.js';
import { TextBuilder } from '../../text/shaping/text-builder.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { passesConditions } from '../elements/conditions.js';
import { renderedChildNodes } from '../shadow/rendered-children.js';
import { readTextPath } from './text-path.js';

/** A text element, or an element inside one, with the range of characters that it holds. */
export interface Span {
  readonly reader: ElementReader;
  readonly parent: Span | null;
  /** Inner spans, and the indices of its own runs, in document order. */
  readonly children: (Span | number)[];
  /** The index of the path that it follows, or -1. */
  readonly path: number;
  readonly start: number;
  end: number;
}

export interface SpanRun {
  readonly span: Span;
  readonly start: number;
  readonly end: number;
}

/** The rendered characters of a text element, and the elements that they belong to. */
export interface TextSpans {
  readonly text: string;
  /** In document order, so the text element itself is first. */
  readonly spans: readonly Span[];
  readonly runs: readonly SpanRun[];
  readonly paths: readonly TextPath[];
}

const PARAGRAPHS = new Set(['flowPara', 'flowDiv', 'flowLine']);
const SPANS = new Set(['tspan', 'a', 'tref', 'textPath', 'altGlyph', 'flowSpan', ...PARAGRAPHS]);

/** Gathers characters in document order. With `keepsLines`, a preserved line break stays one. */
export function collectSpans(instance: ElementInstance, keepsLines: boolean): TextSpans {
  const { context, viewport } = instance;
  const { budget } = context.userAgent;
  const builder = new TextBuilder(keepsLines);
  const spans: Span[] = [];
  const runs: SpanRun[] = [];
  const paths: TextPath[] = [];

  const addText = (span: Span, data: string | null): void => {
    const start = builder.length;
    budget.spend('elements', data?.length ?? 1, span.reader.element);
    if (data === null) builder.addVerbatim('\n');
    else builder.add(data, span.reader.style);
    if (builder.length === start) return;
    // Neighbouring text nodes draw as the one node that they would be after parsing.
    const last = span.children.at(-1);
    if (typeof last === 'number') runs[last] = { ...runs[last], end: builder.length };
    else span.children.push(runs.push({ span, start, end: builder.length }) - 1);
  };

  const visitChild = (element: SourceElement, parent: Span, depth: number): void => {
    const { localName } = element;
    if (element.namespaceURI !== SVG_NAMESPACE) return;
    // A path counts only where no other positions the characters first.
    const isInPlace =
      localName !== 'textPath' || parent.parent === null || (parent.path < 0 && parent.reader.element.is('a'));
    if (!SPANS.has(localName) || !isInPlace) {
      const draws = !isInPlace || context.hasGraphicsNodeBridge(element) || !context.getBridge(element);
      if (draws)
        context.warn(
          'unsupported-element',
          `${quote(localName)} is not drawn inside ${quote(parent.reader.element.localName)}`,
          element,
        );
      return;
    }
    if (element.parent !== parent.reader.element) context.dependencies.dependOn(element);
    const style = context.contextOf(element).styles.styleUnder(parent.reader.style, element);
    if (style.display === 'none' || !passesConditions(element, context.userAgent)) return;
    const reader = new ElementReader(context, element, style, viewport);
    const path = localName === 'textPath' ? readTextPath(reader) : undefined;
    if (path === null) builder.interrupt();
    else parent.children.push(visit(reader, parent, path ? paths.push(path) - 1 : parent.path, depth + 1));
  };

  const visit = (reader: ElementReader, parent: Span | null, path: number, depth: number): Span => {
    const { element } = reader;
    budget.check('depth', depth, element);
    budget.spend('elements', 1, element);
    const span: Span = { reader, parent, children: [], path, start: builder.length, end: 0 };
    spans.push(span);
    if (element.localName === 'tref') addText(span, referencedText(reader));
    else {
      for (const node of renderedChildNodes(reader.context, element)) {
        if (node.kind === 'element') visitChild(node, span, depth);
        else if (node.kind === 'text' && element.localName !== 'flowRoot' && element.localName !== 'flowDiv')
          addText(span, node.data);
        if (node.kind === 'text' && node.parent && node.parent !== element) context.dependencies.dependOn(node.parent);
      }
    }
    if (PARAGRAPHS.has(element.localName) && element.localName !== 'flowDiv') addText(span, null);
    span.end = builder.length;
    return span;
  };

  visit(instance, null, -1, instance.depth);
  const text = builder.finish();
  if (text.length < builder.length) {
    const last = runs[runs.length - 1];
    runs[runs.length - 1] = { ...last, end: text.length };
    for (const span of spans) span.end = Math.min(span.end, text.length);
  }
  return { text, spans, runs, paths };
}

function referencedText({ context, element }: ElementReader): string {
  const target = element.href === undefined ? undefined : context.references.find(element, element.href);
  if (target) context.references.watch(target);
  return target && (SPANS.has(target.localName) || context.getBridge(target)) ? target.textContent : '';
}
