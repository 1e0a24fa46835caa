import { realpathSync, watch } from 'node:fs';
import { basename, dirname } from 'node:path';

/** Long enough for an editor to finish the several steps of one save. */
const QUIET_MILLISECONDS = 60;

/** Watches the file's folder, since many editors save by putting a new file in place of the old one. */
export function watchFile(file: string, onChange: () => void, onError: (error: Error) => void): void {
  const path = realpathSync(file);
  let timer: NodeJS.Timeout | undefined;
  watch(dirname(path), (_event, name) => {
    if (name !== null && name !== basename(path)) return;
    clearTimeout(timer);
    timer = setTimeout(onChange, QUIET_MILLISECONDS);
  })
    .on('error', onError)
    .unref();
}
