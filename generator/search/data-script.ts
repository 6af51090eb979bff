import { DATA_RECEIVER, dataPath } from '../model/query/data-files.ts';
import type { SiteFile } from '../model/site-file.ts';

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** In ASCII, so that no server's idea of the encoding matters; in single quotes, which JSON seldom holds. */
export function dataScript(name: string, text: string): SiteFile {
  const literal = text.replace(/['\\]/g, '\\$&').replace(/[^ -~]/g, escaped);
  return { path: dataPath(name), contents: `${DATA_RECEIVER}('${literal}')\n` };
}
