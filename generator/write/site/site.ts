import type { Reporter } from '../../core/model/problems.ts';
import type { SiteFile } from '../../core/model/site.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import type { PageContext } from '../../views/catalog.ts';
import { belongsToRelease } from './release-output.ts';
import { contentsAt, type ReleaseSite } from './release-site.ts';
import type { RenderPool } from './render-pool.ts';
import { type RenderResult, renderSite } from './render-site.ts';
import { type SiteInputs, SiteVersion } from './site-version.ts';

/**
 * A site that knows its entries, and makes any of its files on request. `build` writes it to a folder, and
 * `serve --watch` and the dev server answer from it. URLs are paths from the site's root, such as `guides/index.html`.
 */
export class Site {
  readonly pool: RenderPool;
  #current: SiteVersion | undefined;

  constructor(pool: RenderPool) {
    this.pool = pool;
  }

  /** Changes whenever a file of the site may have changed. */
  get key(): string | undefined {
    return this.#current?.key;
  }

  /**
   * Makes this the site of these inputs. If that fails, the site stays as it was. With `lazy`, entries are indexed on
   * first use, so the content folder must not change until then.
   */
  async update(inputs: SiteInputs, { lazy = false } = {}): Promise<void> {
    const version = new SiteVersion(inputs, this.pool);
    if (!lazy) await version.newest();
    this.#current = version;
  }

  /** The URL of every page. */
  async urls(): Promise<string[]> {
    const version = this.#version();
    const urls: string[][] = [];
    for (const [index, folder] of version.folders().entries()) {
      urls.push((await version.release(index)).urls().map((url) => folder + url));
    }
    return urls.flat();
  }

  /** What the page at `url` is made from. Undefined if there is no such page. */
  async page(url: string): Promise<PageContext | undefined> {
    const { release, path } = await this.#locate(url);
    return release.page(path);
  }

  /** The bytes that `write` would put at `url`: a page, a page as Markdown, search data or any other file. */
  async file(url: string): Promise<Uint8Array | undefined> {
    const contents = contentsAt(url, this.#version().sharedFiles()) ?? (await this.#fileOfRelease(url));
    return typeof contents === 'string' ? Buffer.from(contents) : contents;
  }

  /** Writes every file into `out`, which the caller has opened. Files that are current there are not made again. */
  write(out: OwnedFolder, reporter: Reporter): Promise<RenderResult> {
    return renderSite(this.#version(), out, this.pool, reporter);
  }

  async #fileOfRelease(url: string): Promise<SiteFile['contents'] | undefined> {
    const { release, path } = await this.#locate(url);
    return release.isEarlier && !belongsToRelease(path) ? undefined : release.file(path);
  }

  async #locate(url: string): Promise<{ release: ReleaseSite; path: string }> {
    const version = this.#version();
    const folders = version.folders();
    const index = folders.findIndex((folder) => url.startsWith(folder));
    return { release: await version.release(index), path: url.slice(folders[index]?.length) };
  }

  #version(): SiteVersion {
    if (!this.#current) throw new Error('The site has no inputs yet.');
    return this.#current;
  }
}
