import { wantedTraits } from '../../bridge/text/document-fonts.js';
import type { AtRule } from '../../css/sheets/rule-set.js';
import { matchFaces } from '../../text/matching/match-faces.js';
import { TreeStyles } from '../cssom/tree-styles.js';
import { Fault } from '../idl/errors.js';
import { topSvgsIn } from '../layout/hits.js';
import { sceneTop } from '../layout/layout.js';
import { Session } from '../session.js';
import { FaceState, type FontFace } from './font-face.js';
import { standaloneStyle } from './font-style.js';

export type LoadingListener = (type: 'loading' | 'loadingdone' | 'loadingerror', faces: FontFace[]) => void;

/** The faces of a document: those of its `@font-face` rules, and then those that scripts have added. */
export class DocumentFaces {
  readonly #document: Document;
  readonly #tell: LoadingListener;
  readonly #added = new Set<FontFace>();
  /** By the text of their descriptors, since the rules are made anew at each change of a sheet. */
  #declared = new Map<string, FontFace>();
  /** Those that have loaded, or tried to, since nothing was loading. */
  readonly #batch = new Set<FontFace>();
  #published = '';
  readonly #onChange = (face: FontFace): void => {
    this.#publish();
    this.#noteStatus(face);
  };

  constructor(document: Document, tell: LoadingListener) {
    this.#document = document;
    this.#tell = tell;
  }

  get all(): FontFace[] {
    const session = Session.of(this.#document);
    session.flush();
    const rules = session.context.styles.rules.atRules.filter(
      (rule) => rule.name === 'font-face' && !('isScripted' in rule),
    );
    this.#declared = new Map(rules.map((rule) => this.#entryOf(rule)));
    return [...this.#declared.values(), ...this.#added];
  }

  /** Lays out every `svg`, which asks for the sheets and fonts that it needs. Tells whether any is on its way. */
  get isLoading(): boolean {
    const session = Session.of(this.#document);
    session.flush();
    for (const svg of topSvgsIn(session.context.document.root)) sceneTop(session, svg);
    return session.context.loader.hasPending || this.#batch.size > 0;
  }

  async whenLoaded(): Promise<void> {
    const document = this.#document;
    const session = Session.of(document);
    while (document.readyState === 'loading') {
      await new Promise((resolve) => document.addEventListener('readystatechange', resolve, { once: true }));
    }
    while (Session.find(document) === session && this.isLoading) {
      await Promise.all([
        session.context.loader.settled(),
        Promise.allSettled([...this.#batch].map((face) => face.loaded)),
      ]);
    }
  }

  add(face: FontFace): void {
    if (face.state.rule) throw new Fault('InvalidModificationError', 'The face belongs to an @font-face rule');
    this.#added.add(face);
    face.state.listeners.add(this.#onChange);
    this.#onChange(face);
  }

  delete(face: FontFace): boolean {
    if (!this.#added.delete(face)) return false;
    face.state.listeners.delete(this.#onChange);
    this.#batch.delete(face);
    this.#publish();
    return true;
  }

  /** https://drafts.csswg.org/css-font-loading/#find-the-matching-font-faces */
  matching(font: string, text: string): FontFace[] {
    const style = standaloneStyle(Session.of(this.#document).context, { font });
    if (!style) throw new Fault('SyntaxError', `"${font}" is not a font`);
    const wanted = wantedTraits(style);
    const codes = Array.from(text, (character) => character.codePointAt(0) as number);
    const known = this.all.flatMap((face) => {
      const { font } = face.state;
      return font ? { face, ...font } : [];
    });
    return style.fontFamily.flatMap(({ name }) => {
      const family = known.filter(({ family }) => family.toLowerCase() === name.toLowerCase());
      return matchFaces(family, ({ traits }) => traits, wanted)
        .filter(({ unicodeRanges: ranges }) =>
          codes.some((code) => ranges?.some(([low, high]) => code >= low && code <= high) ?? true),
        )
        .map(({ face }) => face);
    });
  }

  #entryOf(rule: AtRule): [string, FontFace] {
    const descriptors = Object.fromEntries(rule.declarations.map(({ name, value }) => [name, value]));
    const key = JSON.stringify(descriptors);
    const face = this.#declared.get(key) ?? new FaceState(this.#document, descriptors).face;
    face.state.rule = rule;
    face.state.listeners.add(this.#onChange);
    return [key, face];
  }

  #publish(): void {
    const fonts = [...this.#added].map(({ state }) => ({ ...state.descriptors }));
    const published = JSON.stringify(fonts);
    if (published !== this.#published) TreeStyles.of(this.#document).setFontFaces(fonts);
    this.#published = published;
  }

  #noteStatus(face: FontFace): void {
    if (face.status === 'loading' && !this.#batch.has(face)) {
      if (this.#batch.size === 0) this.#tell('loading', []);
      this.#batch.add(face);
    }
    const batch = [...this.#batch];
    if (batch.length === 0 || batch.some(({ status }) => status === 'loading')) return;
    this.#batch.clear();
    const failed = batch.filter(({ status }) => status === 'error');
    this.#tell(
      'loadingdone',
      batch.filter(({ status }) => status === 'loaded'),
    );
    if (failed.length > 0) this.#tell('loadingerror', failed);
  }
}
