import type { CommandHistory, ReleasesData, Removal } from '../core/model/releases.ts';
import { releaseFolder } from '../core/model/releases.ts';
import { moduleUrl, SITE_PAGES } from '../core/model/urls.ts';

/** The page in one release that corresponds to the page being rendered. */
export interface Counterpart {
  version: string;
  /** The release's folder, from the site's root. */
  folder: string;
  isOwn: boolean;
  /** The same page if `state` is `there`. Otherwise the nearest page that the release has. */
  url: string;
  state: 'there' | 'absent' | 'unread';
  /** The platforms that have the page, if the release was read on none of them. */
  unreadOn?: string[];
}

/** The part of the catalog that looks up pages and their history across releases. */
export class Timeline {
  readonly data: ReleasesData;
  readonly #presence: Map<string, number[]>;
  readonly #forwards: Map<string, string>[];
  readonly #backwards: Map<string, string>[];
  readonly #histories: Map<string, CommandHistory>;
  readonly #removals: Map<string, Removal>;
  readonly #platformPages: Map<string, string[]>;

  constructor(data: ReleasesData) {
    this.data = data;
    this.#presence = new Map(data.presence);
    this.#forwards = data.moves.map((moves) => new Map(moves));
    this.#backwards = data.moves.map((moves) => new Map(moves.map(([from, to]) => [to, from])));
    this.#histories = new Map(data.histories);
    this.#removals = new Map(data.removals.map((removal) => [removal.url, removal]));
    this.#platformPages = new Map(data.platformPages);
  }

  /** The page that corresponds to `url` in each release, the earliest release first. */
  counterparts(url: string): Counterpart[] {
    const { versions, own, unread } = this.data;
    const removal = this.removalAt(url);
    const newest = versions.length - 1;
    return versions.map((version, releaseIndex): Counterpart => {
      const release = {
        version,
        folder: releaseIndex === newest ? '' : releaseFolder(version),
        isOwn: releaseIndex === own,
      };
      // For the page of a removed command, start from the last release that had the command.
      const movedUrl = this.#follow(url, removal ? removal.at - 1 : own, releaseIndex);
      if (this.#has(movedUrl, releaseIndex)) return { ...release, url: movedUrl, state: 'there' };
      const moduleFolder = /^modules\/[^/]+\//.exec(movedUrl)?.[0] ?? '';
      const module = `${moduleFolder}index.html`;
      const unreadOn = this.#unreadPlatforms(movedUrl, module, releaseIndex);
      const isUnread = unreadOn || unread[releaseIndex]?.some((name) => moduleUrl(name) === module);
      const nearest = this.#has(module, releaseIndex) ? module : SITE_PAGES.home;
      const hasRemovalPage = releaseIndex === newest && this.#removals.has(movedUrl);
      return { ...release, url: hasRemovalPage ? movedUrl : nearest, state: isUnread ? 'unread' : 'absent', unreadOn };
    });
  }

  /** A command's history. Undefined in an earlier release, because only the newest release shows history. */
  historyOf(url: string): CommandHistory | undefined {
    const { own, versions } = this.data;
    return own < versions.length - 1 ? undefined : (this.#histories.get(url) ?? { parameters: [], events: [] });
  }

  removalAt(url: string): Removal | undefined {
    return this.data.own === this.data.versions.length - 1 ? this.#removals.get(url) : undefined;
  }

  /** The platforms that have the page at `url`, unless the release read the page's module on one of them. */
  #unreadPlatforms(url: string, module: string, releaseIndex: number): string[] | undefined {
    const { platforms = [], failures = [] } = this.data.platformsRead[releaseIndex] ?? {};
    const wasRead = (platform: string): boolean =>
      platforms.includes(platform) && !failures.some(([name, on]) => on === platform && moduleUrl(name) === module);
    const needed = this.#platformPages.get(url);
    return needed?.some(wasRead) ? undefined : needed;
  }

  #has(url: string, releaseIndex: number): boolean {
    return this.#presence.get(url)?.includes(releaseIndex) ?? true;
  }

  /**
   * Follows a page through its renames and moves, from one release to another. `from` and `to` are indexes of
   * releases.
   */
  #follow(url: string, from: number, to: number): string {
    let found = url;
    for (let releaseIndex = from + 1; releaseIndex <= to; releaseIndex++)
      found = this.#forwards[releaseIndex]?.get(found) ?? found;
    for (let releaseIndex = from; releaseIndex > to; releaseIndex--)
      found = this.#backwards[releaseIndex]?.get(found) ?? found;
    return found;
  }
}
