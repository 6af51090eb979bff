import { hash } from 'node:crypto';
import { parse } from 'node:path';
import { messageOf } from '../../core/model/problems.ts';
import { downloadName, downloadPath, isDownloadName } from '../../core/prose/downloads.ts';
import { readInput } from '../../system/inputs.ts';
import { displayPath, isInside, realPath } from '../../system/paths.ts';
import { checkSize } from '../files/text-file.ts';
import { MARKDOWN_FILE } from './guide-files.ts';
import { pathIn } from './project.ts';
import type { OldSite } from './sites/old-site.ts';

const LARGEST_DOWNLOAD = 25 * 2 ** 20;

/** Whether a site published a file beside its pages. A site that is a whole repository has no files of its own. */
function isServed(file: string, site: OldSite, project: string): boolean {
  const folder = [site.folder, ...(site.staticFolders ?? [])].find((served) => isInside(served, file));
  if (!folder || (folder === project && site.tool !== 'docfx') || !isInside(project, file)) return false;
  const isHidden = /(^|\/)\./.test(pathIn(folder, file));
  return !isHidden && !MARKDOWN_FILE.test(file) && (folder !== site.folder || site.publishes(file));
}

/** The files that guides link to and that their old site served, such as scripts and PDFs. */
export class Downloads {
  /** The bytes of each file, by its path in the content folder. */
  readonly files = new Map<string, Buffer>();
  readonly #names = new Map<string, string | undefined>();
  readonly #notice: (message: string) => void;

  constructor(notice: (message: string) => void) {
    this.#notice = notice;
  }

  /** Stores a file, and returns its stored name. Undefined if the file is no download. */
  store(file: string, site: OldSite | undefined, project: string): string | undefined {
    if (!site || !isServed(file, site, project) || !isServed(realPath(file), site, project)) return undefined;
    if (!this.#names.has(file)) this.#names.set(file, this.#read(file));
    return this.#names.get(file);
  }

  #read(file: string): string | undefined {
    const { name: stem, ext } = parse(file);
    try {
      checkSize(file, LARGEST_DOWNLOAD);
      const bytes = readInput(file);
      const name = downloadName(hash('sha256', bytes), stem, ext);
      if (!isDownloadName(name)) throw new Error('a browser could take it for a part of the site');
      this.files.set(downloadPath(name), bytes);
      return name;
    } catch (error) {
      this.#notice(`The download ${displayPath(file)} is not copied to the site: ${messageOf(error)}.`);
      return undefined;
    }
  }
}
