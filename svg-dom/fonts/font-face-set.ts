// https://drafts.csswg.org/css-font-loading/#FontFaceSet-interface
import { getOrCreate } from '../../core/collections.js';
import { toInstance, toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { PlatformObject, type Realm } from '../idl/realm.js';
import { createEvent } from '../time/events.js';
import { defineHandlerAttributes } from '../window/handler-attributes.js';
import { DocumentFaces } from './document-faces.js';
import { constructFontFace, FontFace } from './font-face.js';

const toFace = (value: unknown): FontFace => toInstance(value, FontFace, 'FontFace');

class FontFaceSet extends PlatformObject {
  readonly #realm: Realm;
  readonly #faces: DocumentFaces;

  constructor(realm: Realm, document: Document) {
    super();
    this.#realm = realm;
    this.#faces = new DocumentFaces(document, (type, faces) => {
      const event = createEvent(realm, 'FontFaceSetLoadEvent', type, { fontfaces: realm.wrap(faces) });
      queueMicrotask(() => (realm.wrap(this) as EventTarget).dispatchEvent(event));
    });
  }

  get size(): number {
    return this.#faces.all.length;
  }

  get status(): string {
    return this.#faces.isLoading ? 'loading' : 'loaded';
  }

  get ready(): Promise<unknown> {
    return this.#promise(() => this.#faces.whenLoaded().then(() => this));
  }

  add(face: unknown): this {
    if (!this.has(face)) this.#faces.add(toFace(face));
    return this;
  }

  has(face: unknown): boolean {
    return this.#faces.all.includes(toFace(face));
  }

  delete(face: unknown): boolean {
    return this.#faces.delete(toFace(face));
  }

  clear(): void {
    for (const face of this.#faces.all) this.#faces.delete(face);
  }

  values(): Iterator<unknown> {
    return this.#snapshot().values();
  }

  keys(): Iterator<unknown> {
    return this.values();
  }

  entries(): Iterator<unknown> {
    return this.#snapshot().entries();
  }

  forEach(callback: unknown, self: unknown = undefined): void {
    if (typeof callback !== 'function') throw new Fault('TypeError', 'forEach needs a function');
    for (const face of this.#snapshot()) callback.call(self, face, face, this.#realm.wrap(this));
  }

  check(font: unknown, text: unknown = ' '): boolean {
    return this.#faces.matching(toText(font), toText(text)).every(({ status }) => status === 'loaded');
  }

  load(font: unknown, text: unknown = ' '): Promise<unknown> {
    return this.#promise(async () => {
      // A sheet that is on its way may declare the face.
      await this.#faces.whenLoaded();
      const faces = this.#faces.matching(toText(font), toText(text));
      await Promise.all(faces.map((face) => face.load()));
      return faces;
    });
  }

  #snapshot(): Set<unknown> {
    return new this.#realm.window.Set(this.#realm.wrap(this.#faces.all) as unknown[]);
  }

  #promise(work: () => Promise<unknown>): Promise<unknown> {
    const realm = this.#realm;
    return new realm.window.Promise((resolve, reject) => {
      work().then(
        (value) => resolve(realm.wrap(value)),
        (error) => reject(realm.ownError(error)),
      );
    });
  }
}

/** Defines `FontFace` and `document.fonts`, where the window lacks them. */
export function defineFonts(realm: Realm, document: Document): void {
  const { window } = realm;
  if ('fonts' in (window.Document.prototype as object)) return;
  realm.expose({
    FontFace: { type: FontFace, construct: (...values) => constructFontFace(document, values) },
    FontFaceSet: { type: FontFaceSet, isEventTarget: true },
  });
  const { prototype } = window.FontFaceSet;
  Object.defineProperty(prototype, Symbol.iterator, { value: prototype.values, writable: true, configurable: true });
  defineHandlerAttributes(prototype, 'loading', 'loadingdone', 'loadingerror');
  const sets = new WeakMap<Document, FontFaceSet>();
  const members: ThisType<Document> & object = {
    get fonts(): FontFaceSet {
      return getOrCreate(sets, this, () => new FontFaceSet(realm, this));
    },
  };
  realm.addMembers(window.Document.prototype, members, (self) => (self as Node | undefined)?.nodeType === 9);
}
