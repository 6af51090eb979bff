import { sameName } from '../core/model/names.ts';
import type { Removal } from '../core/model/releases.ts';
import { inVersion, releaseAnchor, releaseFolder, UNRELEASED } from '../core/model/releases.ts';
import { canonicalUrl, relativeUrl, rootOf, SITE_PAGES } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import { link } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import { moduleLink } from './links.ts';
import type { Tag } from './tags.ts';
import type { Counterpart } from './timeline.ts';

/** The release picker and notice on a site with several releases. URLs start at the root of the page's own release. */
export interface ReleaseFrame {
  version: string;
  /** The relative path to the site's root, where the styles and scripts are. */
  shared: string;
  /** The releases in the picker, the newest first. */
  choices: { version: string; url: string; note: string; isOwn: boolean; isSamePage: boolean }[];
  /** The notice on a page of an earlier release. Its links are relative to the page. */
  notice: Sentence;
}

export interface RemovedView {
  kind: 'removed';
  name: string;
  tags: Tag[];
  byline: Sentence[];
  lines: Sentence[];
}

const RELEASE_TO_SITE_ROOT = rootOf(releaseFolder('0'));
const NOTES = { there: '', absent: 'not in this release', unread: 'not read in this release' };

const newestName = ({ version }: Counterpart): string =>
  version === UNRELEASED ? 'the unreleased version' : `${version}, the newest`;

function earlierReleaseNotice(own: Counterpart, all: Counterpart[], { url }: PageContext): Sentence {
  const newest = all.at(-1) as Counterpart;
  const href = rootOf(url) + RELEASE_TO_SITE_ROOT + newest.url;
  const start = `This page is of ${own.version}, an earlier release. `;
  if (newest.state === 'there') return [start, link(`See it in ${newestName(newest)}`, href), '.'];
  const last = all.findLast(({ state }) => state === 'there');
  const lastSeen = newest.state === 'absent' && last ? `The last release that has it is ${last.version}. ` : '';
  return [start, lastSeen, link(`Go to ${newestName(newest)}`, href), '.'];
}

/** The release picker, and the hints for search engines, which should index only the newest release's page. */
export function releaseFrame(page: PageContext): { release?: ReleaseFrame; canonical?: string; unlisted?: boolean } {
  const { url, catalog } = page;
  const all = url === SITE_PAGES.notFound ? [] : catalog.counterparts(url);
  const own = all.find(({ isOwn }) => isOwn);
  const newest = all.at(-1);
  if (!own || !newest) return {};
  const shared = own === newest ? '' : RELEASE_TO_SITE_ROOT;
  const release: ReleaseFrame = {
    version: own.version,
    shared,
    choices: all.toReversed().map((counterpart) => ({
      version: counterpart.version,
      url: counterpart.isOwn ? counterpart.url : shared + counterpart.folder + counterpart.url,
      note: NOTES[counterpart.state] || (counterpart === newest && counterpart.version !== UNRELEASED ? 'newest' : ''),
      isOwn: counterpart.isOwn,
      isSamePage: counterpart.state === 'there',
    })),
    notice: own === newest ? [] : earlierReleaseNotice(own, all, page),
  };
  if (newest.state !== 'there') return { release, canonical: undefined, unlisted: true };
  if (own === newest && newest.url === url) return { release };
  const { address } = catalog.site();
  return { release, canonical: address ? canonicalUrl(address, newest.url) : rootOf(url) + shared + newest.url };
}

/** The page at the URL of a command or module that was removed, renamed or moved. */
export function removedView({ name, module, at }: Removal, page: PageContext): RemovedView {
  const { url, catalog } = page;
  const all = catalog.counterparts(url);
  const last = all[at - 1] as Counterpart;
  const next = all[at] as Counterpart;
  const newest = all.at(-1) as Counterpart;
  const href = (counterpart: Counterpart): string => relativeUrl(url, counterpart.folder + counterpart.url);
  const alias = module === undefined ? undefined : catalog.aliasNamed(name, module);
  const successor = newest.state === 'there' ? catalog.pageAt(newest.url) : undefined;
  const wasMoved = successor && sameName(successor.name, name);
  let what = 'removed';
  if (successor) what = wasMoved ? 'moved' : 'renamed';
  const when = inVersion(next.version);
  const target = successor ?? (alias && { name: alias.target, url: alias.url });
  const replacement = target && link(target.name, target.url && relativeUrl(url, target.url));
  let instead: Sentence = [];
  if (replacement && wasMoved) instead = [' ', replacement, ` is now in ${successor.module}.`];
  else if (replacement) instead = [' Use ', replacement, alias ? '; the old name is an alias of it.' : '.'];
  const changes = `${relativeUrl(url, SITE_PAGES.changes)}#${releaseAnchor(next.version)}`;
  const isDocumented =
    module !== undefined && catalog.modules().some((documented) => sameName(documented.name, module));
  return {
    kind: 'removed',
    name,
    tags: [{ text: `${what} ${when}`, tone: successor ? 'caution' : 'danger' }],
    byline: [module === undefined ? ['Was a module'] : ['Was in ', isDocumented ? moduleLink(module, page) : module]],
    lines: [
      [`${name} was ${what} ${when}.`, ...instead],
      [
        'See ',
        link(`its page in ${last.version}`, href(last)),
        ', or ',
        link(`all that changed ${when}`, changes),
        '.',
      ],
    ],
  };
}
