import { getOrCreate } from '../core/collections.js';
import { isDocument } from './document-members.js';
import type { Realm } from './idl/realm.js';
import { topSvgsIn } from './layout/hits.js';
import { sceneTop } from './layout/layout.js';
import { Session } from './session.js';

/** Lays out every `svg`, which asks for the sheets and fonts that it needs. Tells whether any is on its way. */
function isLoading(session: Session): boolean {
  if (Session.find(session.tree) !== session) return false;
  session.flush();
  for (const svg of topSvgsIn(session.context.document.root)) sceneTop(session, svg);
  return session.context.loader.hasPending;
}

async function whenLoaded(document: Document): Promise<void> {
  const session = Session.of(document);
  while (document.readyState === 'loading')
    await new Promise((resolve) => document.addEventListener('readystatechange', resolve, { once: true }));
  while (isLoading(session)) await session.context.loader.settled();
}

/** Gives documents the part of `document.fonts` that waits for fonts. It lists none, and takes no new ones. */
export function defineFonts(realm: Realm): void {
  const { window } = realm;
  if ('fonts' in window.Document.prototype) return;
  const { prototype } = realm.declare('FontFaceSet', window.EventTarget);
  const sets = new WeakMap<Document, object>();
  const documents = new WeakMap<object, Document>();
  const documentOf = (set: object): Document => documents.get(set) as Document;
  const members: ThisType<object> & object = {
    get ready(): Promise<object> {
      return window.Promise.resolve(whenLoaded(documentOf(this)).then(() => this));
    },

    get status(): string {
      return isLoading(Session.of(documentOf(this))) ? 'loading' : 'loaded';
    },

    check(_font: unknown): boolean {
      return !isLoading(Session.of(documentOf(this)));
    },

    load(_font: unknown): Promise<unknown[]> {
      return window.Promise.resolve(whenLoaded(documentOf(this)).then(() => new window.Array()));
    },
  };
  realm.addMembers(prototype, members, (self) => documents.has(self as object));
  const owner: ThisType<Document> & object = {
    get fonts(): object {
      return getOrCreate(sets, this, () => {
        const set: object = Object.setPrototypeOf(new window.EventTarget(), prototype);
        documents.set(set, this);
        return set;
      });
    },
  };
  realm.addMembers(window.Document.prototype, owner, isDocument);
}
