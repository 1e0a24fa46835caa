import { SVG_NAMESPACE, TulisError } from '../../index.js';
import type { PartName } from './default-look.js';
import type { Lookup } from './expression.js';
import { axesPlacedBy, SUBSTITUTION, substitute } from './psvg.js';
import { WIDGETS_NAMESPACE } from './track.js';

/** Private-use characters around a number. XML allows them in values and text, and in no name. */
const SLOT = /\uf8f0(\d+)\uf8f1/g;
const SHEET_OR_SUBSTITUTION = new RegExp(`<style[\\s>][^]*?</style>|[\uf8f0\uf8f1]|${SUBSTITUTION.source}`, 'g');
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** A `body` or `thumb` made of DOM nodes from pSVG text. Values go in after parsing, so none can become markup. */
export class DomLook {
  /** The `body` or `thumb` element. */
  readonly part: Element;
  /** The one element of the text, or a group around several. */
  readonly node: Element;
  readonly #substitutions: string[] = [];
  readonly #slots = new Map<Node, string>();

  constructor(document: Document, name: PartName, text: string) {
    const marked = text.replace(SHEET_OR_SUBSTITUTION, (written) =>
      written.startsWith('<') ? written : `\uf8f0${this.#substitutions.push(written) - 1}\uf8f1`,
    );
    const group = parse(document, name, marked);
    this.node = group.children.length === 1 ? group.children[0] : group;
    const axes = new Set<string>();
    for (const element of group.querySelectorAll('*')) {
      for (const node of [...element.attributes, ...element.childNodes]) {
        const template = node.nodeValue;
        if (!template?.includes('\uf8f0') || node.nodeType === node.COMMENT_NODE) continue;
        this.#slots.set(node, template);
        const written = template.replace(SLOT, (_, index) => this.#substitutions[index] ?? '');
        for (const axis of axesPlacedBy(node.nodeName, written)) axes.add(axis);
      }
    }
    this.part = document.createElementNS(WIDGETS_NAMESPACE, `w:${name}`);
    this.part.setAttribute('literal', [...axes].join(' '));
    this.part.append(this.node);
  }

  /** Works out every substitution again, and edits what has changed. */
  refresh(lookUp: Lookup): void {
    const problems = new Set<string>();
    const fill = (slot: string, index: number): string => {
      const written = this.#substitutions[index] ?? slot;
      if (!/^[${]/.test(written)) return written;
      const plain = written.replace(/&(lt|gt|amp|quot|apos);/g, (_, name) => ENTITIES[name]);
      return substitute(plain, lookUp, (message) => problems.add(message));
    };
    for (const [node, template] of this.#slots) {
      const text = template.replace(SLOT, fill);
      if (node.nodeValue !== text) node.nodeValue = text;
    }
    // The bridge turns this into a warning of whichever view draws the slider.
    const problem = [...problems].join('; ');
    if (!problem) this.part.removeAttribute('problem');
    else if (this.part.getAttribute('problem') !== problem) this.part.setAttribute('problem', problem);
  }
}

function parse(document: Document, name: PartName, markup: string): Element {
  const holder = document.createElementNS(SVG_NAMESPACE, 'g');
  try {
    holder.innerHTML = `<g xmlns:xlink="http://www.w3.org/1999/xlink">${markup}</g>`;
  } catch (cause) {
    throw new TulisError('malformed-xml', `The pSVG of the slider's ${name} is not well-formed XML`, { cause });
  }
  return holder.children[0];
}
