import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where `--user` keeps its snapshot, site and config file. */
export function userFolder(...path: string[]): string {
  const { CMDLET_ATLAS_HOME, XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  if (CMDLET_ATLAS_HOME) return resolve(CMDLET_ATLAS_HOME, ...path);
  const dataFolder =
    process.platform === 'win32'
      ? LOCALAPPDATA || join(homedir(), 'AppData', 'Local')
      : join(homedir(), process.platform === 'darwin' ? 'Library/Application Support' : '.local/share');
  return resolve(XDG_DATA_HOME || dataFolder, 'cmdlet-atlas', ...path);
}

export const userSettings = (): { content: string; out: string } => ({
  content: userFolder('content'),
  out: userFolder('site'),
});
