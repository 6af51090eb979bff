import { posix } from 'node:path';
import { guideUrl } from '../../core/model/guide.ts';
import { pathOnSite, routeKeyOf } from '../../core/prose/guide-addresses.ts';
import { isIndexFile, withoutNumber } from './guide-files.ts';
import { pathIn } from './project.ts';
import type { OldSite } from './sites/old-site.ts';

export interface RoutedGuide {
  file: string;
  project: string;
  path: string;
  fields: Map<string, string>;
  site?: OldSite;
}

// What a site may put before its routes: `/docs`, `/latest`, `/v2.1`, `/en`.
const VERSION_OR_LANGUAGE = /^(docs?|latest|stable|current|dev|main|master|v?\d[\w.]*|[a-z]{2}(-[a-z]{2})?)$/;
const LONGEST_PREFIX = 2;

function guessedRoutes(path: string, fields: RoutedGuide['fields']): string[] {
  const own = path.split('/').map(withoutNumber).join('/');
  const given = ['permalink', 'slug', 'id'].flatMap((key) => fields.get(key) || []);
  return [
    ...given.map((route) => (route.startsWith('/') ? route : posix.join(posix.dirname(own), route))),
    isIndexFile(own) ? posix.dirname(own) : own,
  ];
}

/** The routes under which a guide was served: what its site's config says, and then what is likely without one. */
function routesOf({ path, fields, file, project, site }: RoutedGuide): string[] {
  // `--guides` may name only some parts of the folder that the old site served.
  const served = /(?:^|\/)docs?\/(.+)\.\w+$/i.exec(pathIn(project, file))?.[1] ?? path;
  const guessed = [...new Set([served, path])].flatMap((route) => guessedRoutes(route, fields));
  return [...(site ? [site.routeOf(file, fields)] : []), ...guessed].map(routeKeyOf);
}

/** Finds guides by the addresses that they had on the author's previous site. */
export class GuideRoutes<Guide extends RoutedGuide> {
  readonly #byRoute = new Map<string, Guide>();
  readonly #byNewUrl: Map<string, Guide>;
  readonly #siteAddresses: string[];

  constructor(guides: Guide[]) {
    const routes = guides.map((guide) => ({ guide, routes: routesOf(guide) }));
    // A guide's real route wins over the guessed route of another.
    for (const count of [1, Infinity])
      for (const { guide, routes: own } of routes)
        for (const route of own.slice(0, count)) if (!this.#byRoute.has(route)) this.#byRoute.set(route, guide);
    this.#byNewUrl = new Map(guides.map((guide) => [routeKeyOf(guideUrl(guide.path)), guide]));
    const sites = new Set(guides.flatMap(({ site }) => site ?? []));
    this.#siteAddresses = [...sites].flatMap(({ address }) => address ?? []);
  }

  /** If a web address is on an old site: that site's address, and the path from its root. */
  onOldSite(url: string): { site: string; path: string } | undefined {
    for (const site of this.#siteAddresses) {
      const path = pathOnSite(url, site);
      if (path !== undefined) return { site, path };
    }
    return undefined;
  }

  /** The guide at a path from the old site's root. With `isAnyPrefix`, the root may be in a folder of any name. */
  fromRoot(path: string, isAnyPrefix: boolean): Guide | undefined {
    const segments = routeKeyOf(path).split('/').slice(1);
    for (let length = 0; length <= LONGEST_PREFIX; length++) {
      const isKnownPrefix = segments.slice(0, length).every((segment) => VERSION_OR_LANGUAGE.test(segment));
      if (!isKnownPrefix && !(isAnyPrefix && length < segments.length)) return undefined;
      const guide = this.#byRoute.get(routeKeyOf(segments.slice(length).join('/')));
      if (guide) return guide;
    }
    return undefined;
  }

  /** The guide at a path of the new site, which may have the address of the old. */
  atNewUrl(path: string): Guide | undefined {
    return this.#byNewUrl.get(routeKeyOf(path));
  }

  /** The guide at a path that is relative to the old address of another. */
  beside(path: string, from: RoutedGuide): Guide | undefined {
    const [own = ''] = routesOf(from);
    return [posix.dirname(own), own].map((base) => this.#byRoute.get(routeKeyOf(posix.join(base, path)))).find(Boolean);
  }
}
