import { SVG_NAMESPACE, XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceDocument } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import { matchesMedia } from './conditions.js';
import { CONDITION_BYTES, RuleSet, type SheetHost } from './rule-set.js';
import { fontFaceRule } from './scripted-rules.js';

export function isSheetElement({ localName, namespaceURI }: SourceElement): boolean {
  if (localName === 'style') return namespaceURI === SVG_NAMESPACE || namespaceURI === XHTML_NAMESPACE;
  return localName === 'link' && namespaceURI === XHTML_NAMESPACE;
}

/** Reads the user's sheet, then those of `xml-stylesheet` instructions, `style` and `link`. */
export function collectRules(document: SourceDocument, userSheet: string | undefined, host: SheetHost): RuleSet {
  return host.budget.step(() => readSheets(document, userSheet, host));
}

function readSheets(document: SourceDocument, userSheet: string | undefined, host: SheetHost): RuleSet {
  const rules = new RuleSet(host);
  const { url, top: root, scriptedStyles } = document;
  const applies = (type: string | undefined, media: string | undefined): boolean => {
    host.budget.allocate((media?.length ?? 0) * CONDITION_BYTES);
    return (!type || type.trim().toLowerCase() === 'text/css') && matchesMedia(media ?? '', host.media);
  };

  if (userSheet) rules.addSheet(userSheet, { origin: 'user', url, owner: root });
  for (const { target, data } of document.prolog) {
    const part = (name: string): string | undefined => new RegExp(`\\b${name}\\s*=\\s*(["'])(.*?)\\1`).exec(data)?.[2];
    const href = target === 'xml-stylesheet' && part('alternate') !== 'yes' ? part('href') : undefined;
    if (href && applies(part('type'), part('media')))
      rules.addExternalSheet(href, { origin: 'author', url, owner: root });
  }
  root.walk((owner) => {
    if (!isSheetElement(owner) || !applies(owner.get('type'), owner.get('media'))) return;
    const source = { origin: 'author', url, owner } as const;
    const edited = scriptedStyles?.sheetOf(owner);
    if (edited !== undefined) rules.addSheet(edited, source);
    else if (owner.localName === 'style') rules.addSheetOf(source);
    else if (
      owner.href &&
      owner.get('disabled') === undefined &&
      owner.get('rel')?.trim().toLowerCase() === 'stylesheet'
    )
      rules.addExternalSheet(owner.href, source);
  });
  for (const text of scriptedStyles?.adoptedSheets() ?? [])
    rules.addSheet(text, { origin: 'author', url, owner: root });
  for (const descriptors of scriptedStyles?.fontFaces() ?? []) rules.atRules.push(fontFaceRule(descriptors, document));
  return rules;
}
