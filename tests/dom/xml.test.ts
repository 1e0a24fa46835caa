import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { Budget } from '../../core/budget.js';
import { AttributeMap } from '../../dom/attribute-map.js';
import { parseXml } from '../../dom/xml/parse-xml.js';
import { TulisError } from '../../index.js';

const { DOMParser } = new JSDOM().window;

/** Joins neighbouring text, which the W3C DOM keeps apart around CDATA. */
const merged = (nodes: unknown[]) => JSON.stringify(nodes.filter((node) => node !== '')).replace(/(?<!\\)","/g, '');

function ours(markup: string) {
  const shape = (node: any): unknown =>
    node.kind === 'element'
      ? [
          [node.localName],
          [...node.attributes].map(([a, b]) => [[a], [b]]),
          JSON.parse(merged(node.childNodes.map(shape))),
        ]
      : node.kind === 'text'
        ? node.data
        : [node.data];
  try {
    return shape(parseXml(markup, { url: null, budget: new Budget(), warn() {} }).root);
  } catch (error) {
    expect(error).toBeInstanceOf(TulisError);
    return 'malformed';
  }
}

function jsdoms(markup: string) {
  const shape = (node: any): unknown =>
    node.nodeType === 1
      ? [
          [node.localName],
          [...node.attributes].map((a) => [[a.name], [a.value]]),
          JSON.parse(merged([...node.childNodes].map(shape))),
        ]
      : node.nodeType === 3 || node.nodeType === 4
        ? node.data
        : [node.data];
  const root = new DOMParser().parseFromString(markup, 'text/xml').documentElement;
  return root.localName === 'parsererror' ? 'malformed' : shape(root);
}

test('the parser agrees with that of jsdom on what is well-formed, and on what it holds', () => {
  const whole = `<!-- a --><r b="1" c='2&amp;&#x41;\n3'>\r\n<g b="1" c="2"/><g b="1"/><g b="1" cc = "\t"></g ><gg c="2" b="1"/>t&lt;&#66;<![CDATA[<&]]><?p q?><!--c--><é/></r>\n`;
  const piece = fc.constantFrom(...'<>&;"\'=/!?-] \nb\x01', ']]>', '&#0;', '<g>', '</g>', ' b="1"', '');
  const edit = fc.tuple(fc.integer({ min: 1, max: whole.length }), fc.nat(2), piece);
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 2 }), (edits) => {
      const markup = edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), whole);
      const expected = jsdoms(markup);
      verdicts.add(expected === 'malformed');
      expect(ours(markup), markup).toEqual(expected);
    }),
    { seed: 19, numRuns: 1500 },
  );
  expect(verdicts.size).toBe(2);
});

test('attributes act as a Map does, and leave alone an element that shares their names', () => {
  const step = fc.tuple(fc.nat(3), fc.nat(59).map(String), fc.string());
  fc.assert(
    fc.property(fc.nat(50), fc.array(step, { size: 'medium' }), (count, steps) => {
      const names = Array.from({ length: count }, (_, i) => String(i));
      const [map, other] = [0, 1].map(() => new AttributeMap(names, [...names]));
      const model = new Map(map);
      for (const [action, name, value] of steps) {
        if (action === 0) expect(map.delete(name)).toBe(model.delete(name));
        else if (action > 1) for (const each of [map, model]) each.set(name, value);
        expect([map.get(name), other.has(name)]).toEqual([model.get(name), Number(name) < count]);
      }
      expect([...map]).toEqual([...model]);
    }),
    { seed: 23 },
  );
});
