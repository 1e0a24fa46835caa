import type { SourceDocument } from '../../dom/source-document.js';
import type { AtRule } from './rule-set.js';

/** The `@font-face` rule that stands for a face which a script has made. */
export function fontFaceRule(
  descriptors: Readonly<Record<string, string>>,
  { url, root }: SourceDocument,
): ScriptedRule {
  const declarations = Object.entries(descriptors).map(([name, value]) => ({ name, value }));
  return {
    name: 'font-face',
    prelude: '',
    offset: 0,
    declarations,
    rules: [],
    source: { origin: 'author', url, owner: root },
    isScripted: true,
  };
}

interface ScriptedRule extends AtRule {
  readonly isScripted: true;
}
