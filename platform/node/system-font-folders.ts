import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fontconfigFolders } from './fontconfig.js';

/** Where the operating system keeps fonts. With `FONTCONFIG_FILE`, only where that file says. */
export function systemFontFolders(
  platform: string = process.platform,
  environment: NodeJS.ProcessEnv = process.env,
): string[] {
  const under = (base: string | undefined, ...parts: string[]): string[] => (base ? [join(base, ...parts)] : []);
  const { HOME, WINDIR, LOCALAPPDATA, XDG_DATA_HOME, XDG_DATA_DIRS = '', FONTCONFIG_FILE } = environment;
  const hasFontconfig = FONTCONFIG_FILE || (platform !== 'win32' && platform !== 'darwin');
  const configured = hasFontconfig ? fontconfigFolders(environment) : undefined;
  if (FONTCONFIG_FILE && configured) return [...new Set(configured)];
  if (platform === 'win32') {
    return [...under(WINDIR ?? 'C:\\Windows', 'Fonts'), ...under(LOCALAPPDATA, 'Microsoft', 'Windows', 'Fonts')];
  }
  if (platform === 'darwin') {
    const assets = ['/System/Library/AssetsV2', '/System/Library/Assets'].flatMap(fontAssetsIn);
    return [...under(HOME, 'Library', 'Fonts'), '/Library/Fonts', '/System/Library/Fonts', ...assets];
  }
  const shared = [...XDG_DATA_DIRS.split(delimiter), '/usr/local/share', '/usr/share'];
  const own = XDG_DATA_HOME ? under(XDG_DATA_HOME, 'fonts') : under(HOME, '.local', 'share', 'fonts');
  const usual = [...own, ...under(HOME, '.fonts'), ...shared.flatMap((folder) => under(folder, 'fonts'))];
  return [...new Set([...usual, ...(configured ?? [])])];
}

/** The fonts that macOS downloads on demand, PingFang among them. The folder's name has a number that changes. */
export function fontAssetsIn(root: string): string[] {
  try {
    return readdirSync(root).flatMap((name) => (name.startsWith('com_apple_MobileAsset_Font') ? join(root, name) : []));
  } catch {
    return [];
  }
}
