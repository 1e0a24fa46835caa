import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

interface Module {
  /** The text of each declaration, by its name. */
  readonly declared: Map<string, string>;
  /** Where each imported or re-exported name comes from. */
  readonly borrowed: Map<string, [file: string, name: string]>;
  readonly exported: Set<string>;
}

const modules = new Map<string, Module>();

/** Reads a `.d.ts` as the compiler writes them: each statement starts a line. */
function moduleAt(file: string): Module {
  if (modules.has(file)) return modules.get(file)!;
  const module: Module = { declared: new Map(), borrowed: new Map(), exported: new Set() };
  modules.set(file, module);
  const text = readFileSync(file, 'utf8').replace(/\/\*[\s\S]*?\*\//g, '');
  for (const statement of text.split(/^(?=[a-z])/m)) {
    const specifier = /from '(\..*)\.js';/.exec(statement)?.[1];
    const source = specifier ? join(dirname(file), `${specifier}.d.ts`) : undefined;
    const isExport = statement.startsWith('export');
    const list = /^(?:import|export)(?: type)? \{(.*?)\}/s.exec(statement)?.[1];
    const names = list?.split(',').map((item) =>
      item
        .trim()
        .replace(/^type /, '')
        .split(' as '),
    );
    if (source && statement.startsWith('export *')) {
      for (const name of moduleAt(source).exported)
        module.borrowed.set(name, [source, name]) && module.exported.add(name);
    }
    for (const [name, alias = name] of names ?? []) {
      if (source) module.borrowed.set(alias, [source, name]);
      if (isExport) module.exported.add(alias);
    }
    const name = !list && /^(?:\w+ )*?(?:class|interface|type|function\*?|const) (\w+)/.exec(statement)?.[1];
    if (!name) continue;
    module.declared.set(name, (module.declared.get(name) ?? '') + statement);
    if (isExport) module.exported.add(name);
  }
  return module;
}

function originOf(file: string, name: string): string | undefined {
  const { declared, borrowed } = moduleAt(file);
  if (declared.has(name)) return `${file}#${name}`;
  return borrowed.has(name) ? originOf(...borrowed.get(name)!) : undefined;
}

/** Parts of the engine that a public object holds. They can be named, but what their members name is not public. */
const ENGINE_PARTS =
  /^(DomMirror|DependencyIndex|BindingMap|ViewportStack|StyleEngine|StyleValues|PropertyValues|FontResolver|UpdateTracker|OffScreen)$/;

/** The package's own types that the exports of some entry points name, and that none of those exports. */
export function unexportedTypes(entries: string[]): string[] {
  const exported = new Set(
    entries.flatMap((file) => [...moduleAt(file).exported].flatMap((name) => originOf(file, name) ?? [])),
  );
  const named = new Set(exported);
  for (const origin of named) {
    const [file, name] = origin.split('#');
    if (ENGINE_PARTS.test(name)) continue;
    const text = moduleAt(file)
      .declared.get(name)!
      .replace(/'(?!\.)[^']*'/g, '');
    for (const [, path, word] of text.matchAll(
      /(?:import\(["'](\..*?)\.js["']\)\.|(?<![.\w]|typeof ))([A-Z]\w*[a-z]\w*)\b(?!\??:)/g,
    )) {
      const found = originOf(path ? join(dirname(file), `${path}.d.ts`) : file, word);
      if (found) named.add(found);
    }
  }
  // A helper that its own file keeps to itself is looked through.
  const isShared = ([file, name]: string[]) => moduleAt(file).exported.has(name);
  return [...named].filter((origin) => !exported.has(origin) && isShared(origin.split('#')));
}
