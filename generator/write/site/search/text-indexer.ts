import { AtlasError, messageOf } from '../../../core/model/problems.ts';
import type { SiteFile } from '../../../core/model/site.ts';
import { DATA_RECEIVER, dataPath, SEARCH_FILES } from '../../../core/query/search-index.ts';

export interface TextRecord {
  url: string;
  name: string;
  module: string;
  text: string;
}

const PAGES_PER_FRAGMENT = 12;
const INDEX_FILE = /^(pagefind-entry\.json|.*\.pf_\w+)$/;

function checked<Response extends { errors: string[] }>(response: Response): Response {
  if (response.errors.length > 0) throw new Error(response.errors[0]);
  return response;
}

/** pagefind.js as a classic script. This patches its text, so its version is pinned. */
function classicScript(module: string): string {
  const patched = module
    .replaceAll('import.meta.url', 'undefined')
    .replace(/export ?\{[^}]*\bcreateInstance\b[^}]*\};?\s*$/, '');
  if (/\bexport ?\{/.test(patched)) throw new Error('its pagefind.js is not that of the pinned version');
  return patched;
}

/** Runs Pagefind, which is started only if it is needed. */
export class TextIndexer {
  #pagefind: typeof import('pagefind') | undefined;

  /** Starts it ahead of need. A fault shows when an index is asked for. */
  async warm(): Promise<void> {
    this.#pagefind ??= await import('pagefind').catch(() => undefined);
    await this.#pagefind?.createIndex().catch(() => {});
  }

  /** The files of one index. The first also carries the program that searches them all. */
  async index(number: number, records: TextRecord[]): Promise<SiteFile[]> {
    try {
      return (await this.#build(records)).flatMap(({ path: given, content }) => {
        const path = given.replaceAll('\\', '/');
        const bytes = Buffer.from(content);
        if (number === 0 && path === 'pagefind.js') return dataScript(SEARCH_FILES.pagefind, classicScript(`${bytes}`));
        const needed = INDEX_FILE.test(path) || (number === 0 && path === 'wasm.en.pagefind');
        return needed ? dataScript(`text/${number}/${path}`, bytes.toString('base64')) : [];
      });
    } catch (error) {
      const cause = messageOf(error).split('\n')[0];
      throw new AtlasError(
        `Pagefind could not index the help text: ${cause}. Install Cmdlet Atlas again, with its optional dependencies.`,
      );
    }
  }

  async close(): Promise<void> {
    await this.#pagefind?.close();
  }

  async #build(records: TextRecord[]): Promise<{ path: string; content: Uint8Array }[]> {
    this.#pagefind ??= await import('pagefind');
    const maxFragments = Math.ceil(records.length / PAGES_PER_FRAGMENT);
    const { index } = checked(await this.#pagefind.createIndex({ maxFragments }));
    if (!index) throw new Error('it made no index');
    // All are sent before the first is answered; Pagefind takes them in order.
    const added = records.map(({ url, name, module, text }) =>
      index.addCustomRecord({
        url,
        content: text,
        language: 'en',
        meta: { title: name.toWellFormed() },
        filters: { module: [module.toWellFormed()] },
      }),
    );
    for (const response of await Promise.all(added)) checked(response);
    const { files } = checked(await index.getFiles());
    await index.deleteIndex();
    return files.sort((a, b) => (a.path < b.path ? -1 : 1));
  }
}

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** In ASCII, so that no server's idea of the encoding matters; in single quotes, which JSON seldom holds. */
export function dataScript(name: string, text: string): SiteFile {
  const literal = text.replace(/['\\]/g, '\\$&').replace(/[^ -~]/g, escaped);
  return { path: dataPath(name), contents: `${DATA_RECEIVER}('${literal}')\n` };
}
