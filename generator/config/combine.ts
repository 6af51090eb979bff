import { dirname } from 'node:path';
import type { Settings } from '../model/settings.ts';
import { readConfigFile } from './config-file.ts';
import { findSourceFolders } from './source-folders.ts';
import { DEFAULTS } from './validation.ts';

/** What was given, over the config file, over the defaults. A list that is given replaces the file's. */
export function combineSettings(given: Partial<Settings>, configFile: string | undefined): Settings {
  const configured = configFile ? readConfigFile(configFile) : {};
  if (given.verbose) configured.quiet = false;
  if (given.quiet) configured.verbose = false;
  const settings = { ...DEFAULTS, ...configured, ...given };
  if (settings.repository || settings.sourceUrl) {
    const found = findSourceFolders(settings, configFile ? dirname(configFile) : process.cwd());
    settings.sourceFolders = { ...found, ...settings.sourceFolders };
  }
  return settings;
}
