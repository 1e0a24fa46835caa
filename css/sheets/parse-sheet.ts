import type { CssNode, List } from 'css-tree';
import parse from 'css-tree/parser';
import type { Declaration } from '../declaration.js';

/** A style rule, or an at-rule when it has a name. */
export interface Rule {
  /** Without the `@` or a vendor prefix, in lower case. */
  readonly name?: string;
  /** The selector, or what follows the name. */
  readonly prelude: string;
  readonly declarations: readonly Declaration[];
  readonly rules: readonly Rule[];
}

export type SyntaxWarning = (message: string, line: number) => void;

const DEEPEST_BLOCK = 64;
const SHALLOW = { parseValue: false, parseRulePrelude: false, parseAtrulePrelude: false, parseCustomProperty: false };

export function parseSheet(text: string, warn: SyntaxWarning): readonly Rule[] {
  return parseBlock(text, 'stylesheet', warn).rules;
}

/** Parses a `style` attribute. */
export function parseDeclarations(text: string, warn: SyntaxWarning): readonly Declaration[] {
  // Nearly all are plain pairs, which the general parser would take several times as long over.
  if (/[\\"'{}!@]|\/\*|url\(/i.test(text)) return parseBlock(text, 'declarationList', warn).declarations;
  const declarations: Declaration[] = [];
  for (const pair of text.split(';')) {
    const colon = pair.indexOf(':');
    if (colon > 0) declarations.push(declaration(pair.slice(0, colon).trim(), pair.slice(colon + 1).trim(), false));
    else if (pair.trim()) warn('Colon is expected', 1);
  }
  return declarations;
}

function parseBlock(text: string, context: string, warn: SyntaxWarning): Omit<Rule, 'prelude'> {
  if (isNestedTooDeeply(text)) {
    warn('Its brackets are nested too deeply', 1);
    return { declarations: [], rules: [] };
  }
  const tree = parse(text, {
    ...SHALLOW,
    context,
    onParseError: (error) => warn(error.message, 'line' in error ? Number(error.line) : 1),
  });
  return contentsOf('children' in tree ? tree.children : null);
}

/** The parser recurses once for each block. */
function isNestedTooDeeply(text: string): boolean {
  let depth = 0;
  for (const [brace] of text.matchAll(/[{}]/g)) {
    depth = Math.max(0, depth + (brace === '{' ? 1 : -1));
    if (depth > DEEPEST_BLOCK) return true;
  }
  return false;
}

function contentsOf(nodes: List<CssNode> | null | undefined): Omit<Rule, 'prelude'> {
  const declarations: Declaration[] = [];
  const rules: Rule[] = [];
  for (const node of nodes ?? []) {
    if (node.type === 'Declaration')
      declarations.push(declaration(node.property, rawText(node.value), !!node.important));
    if (node.type !== 'Rule' && node.type !== 'Atrule') continue;
    const name = node.type === 'Atrule' ? node.name.toLowerCase().replace(/^-\w+-/, '') : undefined;
    rules.push({ name, prelude: rawText(node.prelude), ...contentsOf(node.block?.children) });
  }
  return { declarations, rules };
}

function declaration(name: string, value: string, important: boolean): Declaration {
  return { name: name.startsWith('--') ? name : name.toLowerCase(), value, important };
}

function rawText(node: CssNode | null): string {
  const text = node?.type === 'Raw' ? node.value : '';
  if (!text.includes('/*')) return text.trim();
  return text
    .replace(/("[^"]*"|'[^']*'|url\([^)"']*\))|\/\*[\s\S]*?(?:\*\/|$)/g, (_, kept?: string) => kept ?? ' ')
    .trim();
}
