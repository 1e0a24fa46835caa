import { getOrCreate } from '../../core/collections.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { FontResolver } from '../../text/font-resolver.js';
import { type FontFace, fontFileOf, readFaces } from '../../text/fonts/font-face.js';
import type { GenericFamily } from '../../text/matching/family-names.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ElementInstance } from '../build/element-instance.js';

/** A `text` element that has been laid out. */
export interface LaidOutText {
  readonly instance: ElementInstance;
  /** What would be drawn. A painter may give these back, or put them into nodes of its own. */
  readonly nodes: readonly GraphicsNode[];
  /** The runs of glyphs and the decorations among them, each with its outline and paint, in the text's user space. */
  readonly shapes: readonly ShapeNode[];
}

/** Chooses the nodes that draw a text. Its measures stay those of the layout. */
export interface TextPainter {
  paint(text: LaidOutText): readonly GraphicsNode[];
}

/** Is asked for each family that no `@font-face` declares, and for the generic ones by their CSS names. */
export interface FontFamilyResolver {
  /** Gives the name of an installed family, the bytes of a font file, or `undefined` for the usual search. */
  resolve(family: string): string | Uint8Array | undefined;
}

const PLAIN_PAINTER: TextPainter = { paint: ({ nodes }) => nodes };
const PLAIN_RESOLVER: FontFamilyResolver = { resolve: () => undefined };

class RedirectedFonts extends FontResolver {
  readonly #usual: FontResolver;
  readonly #resolver: FontFamilyResolver;
  readonly #found = new Map<string, readonly FontFace[] | undefined>();

  constructor(usual: FontResolver, resolver: FontFamilyResolver) {
    super(usual.sources, usual.runtime);
    this.#usual = usual;
    this.#resolver = resolver;
  }

  override family(name: string): readonly FontFace[] | undefined {
    return this.#ask(name) ?? this.#usual.family(name);
  }

  override generic(generic: GenericFamily): readonly FontFace[] {
    return this.#ask(generic.replace(/[A-Z]/g, '-$&').toLowerCase()) ?? this.#usual.generic(generic);
  }

  #ask(name: string): readonly FontFace[] | undefined {
    return getOrCreate(this.#found, name, () => {
      const answer = this.#resolver.resolve(name);
      if (typeof answer === 'string') return this.#usual.family(answer);
      return answer && readFaces(fontFileOf(name, answer), this.runtime);
    });
  }
}

/** The replaceable parts of text, which all documents of a job share. */
export class TextServices {
  painter: TextPainter = PLAIN_PAINTER;
  resolver: FontFamilyResolver = PLAIN_RESOLVER;
  fonts: FontResolver;
  readonly #context: BridgeContext;

  constructor(context: BridgeContext) {
    this.#context = context;
    this.fonts = context.userAgent.fonts;
  }

  setPainter(painter: TextPainter | null): void {
    this.painter = painter ?? PLAIN_PAINTER;
    this.#context.getUpdateManager()?.rebuildAll();
  }

  setResolver(resolver: FontFamilyResolver | null): void {
    const usual = this.#context.userAgent.fonts;
    this.resolver = resolver ?? PLAIN_RESOLVER;
    this.fonts = resolver ? new RedirectedFonts(usual, resolver) : usual;
    this.#context.restyle();
  }

  /** Has the painter refill the group of a text. */
  paint(instance: ElementInstance, group: CompositeGraphicsNode): void {
    if (this.painter === PLAIN_PAINTER) return;
    const nodes = [...group.children];
    group.setChildren([...this.painter.paint({ instance, nodes, shapes: nodes.flatMap(shapesIn) })]);
  }
}

function shapesIn(node: GraphicsNode): ShapeNode[] {
  if (node instanceof CompositeGraphicsNode) return node.children.flatMap(shapesIn);
  return node instanceof ShapeNode ? [node] : [];
}
