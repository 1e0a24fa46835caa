import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';

const ELEMENT = /<!--.*?-->|<reset-dirs\s*\/>|<(dir|remap-dir|include)(\s[^>]*)?>([^<]*)<\/\1>/gs;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/**
 * The folders that fontconfig's files name, or `undefined` where there are no such files:
 * https://www.freedesktop.org/software/fontconfig/fontconfig-user.html
 */
export function fontconfigFolders(environment: NodeJS.ProcessEnv): string[] | undefined {
  const { HOME = '', FONTCONFIG_FILE, FONTCONFIG_PATH = '', XDG_CONFIG_HOME, XDG_DATA_HOME } = environment;
  const searched = [...FONTCONFIG_PATH.split(delimiter).filter(Boolean), '/etc/fonts'];
  const folders: string[] = [];
  const visited = new Set<string>();
  const expand = (path: string): string => path.replace(/^~(?=\/|$)/, () => HOME);
  const include = (path: string): boolean => {
    try {
      const real = realpathSync(path);
      if (visited.has(real)) return true;
      visited.add(real);
      const status = statSync(real);
      if (status.isFile()) read(path);
      const names = status.isDirectory() ? readdirSync(real).sort() : [];
      for (const name of names) if (/^\d.*\.conf$/.test(name)) include(join(path, name));
      return true;
    } catch {
      // Most includes are optional.
      return false;
    }
  };
  const read = (file: string): void => {
    for (const [whole, name, attributes = '', content] of readFileSync(file, 'utf8').matchAll(ELEMENT)) {
      if (whole.startsWith('<reset')) folders.length = 0;
      if (!name || !content.trim()) continue;
      const path = expand(content.trim().replace(/&(amp|lt|gt|quot|apos);/g, (_, entity: string) => ENTITIES[entity]));
      const prefix = /prefix\s*=\s*["'](\w+)/.exec(attributes)?.[1];
      const xdg =
        name === 'include' ? XDG_CONFIG_HOME || join(HOME, '.config') : XDG_DATA_HOME || join(HOME, '.local/share');
      const bases = prefix === 'xdg' ? [xdg] : prefix === 'relative' ? [dirname(file)] : undefined;
      if (name !== 'include') folders.push(resolve(bases?.[0] ?? '', path));
      else (bases ?? [dirname(file), ...searched]).some((base) => include(resolve(base, path)));
    }
  };
  const isFound = [...searched, ...(FONTCONFIG_FILE ? [''] : [])].some((base) =>
    include(resolve(base, expand(FONTCONFIG_FILE || 'fonts.conf'))),
  );
  return isFound ? folders : undefined;
}
