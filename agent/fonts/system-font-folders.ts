import { delimiter, join } from 'node:path';

/** Where the operating system keeps fonts. */
export function systemFontFolders(
  platform: string = process.platform,
  environment: NodeJS.ProcessEnv = process.env,
): string[] {
  const under = (base: string | undefined, ...parts: string[]): string[] => (base ? [join(base, ...parts)] : []);
  const { HOME, WINDIR, LOCALAPPDATA, XDG_DATA_HOME, XDG_DATA_DIRS = '' } = environment;
  if (platform === 'win32') {
    return [...under(WINDIR ?? 'C:\\Windows', 'Fonts'), ...under(LOCALAPPDATA, 'Microsoft', 'Windows', 'Fonts')];
  }
  if (platform === 'darwin') {
    return [...under(HOME, 'Library', 'Fonts'), '/Library/Fonts', '/System/Library/Fonts'];
  }
  const shared = [...XDG_DATA_DIRS.split(delimiter), '/usr/local/share', '/usr/share'];
  const own = XDG_DATA_HOME ? under(XDG_DATA_HOME, 'fonts') : under(HOME, '.local', 'share', 'fonts');
  return [...new Set([...own, ...under(HOME, '.fonts'), ...shared.flatMap((folder) => under(folder, 'fonts'))])];
}
