import type { Entry } from '../core/model/entry.ts';
import { GUIDES_INDEX, GUIDES_TITLE, NO_MODULE } from '../core/model/guide.ts';
import { moduleOfEntry } from '../core/model/layout.ts';
import { isCommand } from '../core/model/names.ts';
import type { SiteInfo } from '../core/model/site.ts';
import { canonicalUrl, SITE_PAGES } from '../core/model/urls.ts';
import { abridged, sentenceText } from '../core/model/wording.ts';
import { lineText } from '../core/prose/tree.ts';
import type { PageContext } from './catalog.ts';
import type { ChangesView } from './changes.ts';
import { changesView } from './changes.ts';
import type { CommandView } from './command.ts';
import { commandView } from './command.ts';
import type { GuideView } from './guide.ts';
import { guideView } from './guide.ts';
import type { ModuleView, TopicView } from './module.ts';
import { moduleView, topicView } from './module.ts';
import type { ReleaseFrame, RemovedView } from './releases.ts';
import { releaseFrame, removedView } from './releases.ts';
import type { AliasesView, CommonParametersView, HomeView } from './site.ts';
import { aliasesView, commonParametersView, homeView } from './site.ts';
import type { TypeView } from './type.ts';
import { typeView } from './type.ts';
/** The two search pages are forms, which the browser fills. */
export interface SearchView {
  kind: 'search' | 'parameters';
  modules: string[];
  common: string[];
}

/** What surrounds the content of every page. Addresses that are not whole are from the site's root. */
export interface Frame {
  url: string;
  title: string;
  description: string;
  site: Pick<SiteInfo, 'title' | 'address' | 'logo' | 'stylesheets'>;
  canonical?: string;
  /** Search engines are asked to leave it out. */
  unlisted?: boolean;
  release?: ReleaseFrame;
  tabs: { url: string; text: string }[];
  /** The module whose sidebar the page has; empty for that of the guides. */
  module?: string;
}

type Content =
  | CommandView
  | ModuleView
  | TopicView
  | TypeView
  | GuideView
  | HomeView
  | AliasesView
  | CommonParametersView
  | ChangesView
  | RemovedView
  | SearchView
  | { kind: '404' };

/** All that a page says, as plain data. Astro prints it as HTML, and `write/markdown` as its twin. */
export type PageView<Kind extends Content['kind'] = Content['kind']> = Content & { kind: Kind; frame: Frame };

type Described = [content: Content, title: string, description: string];

const LONGEST_PREVIEW = 200;

function entryContent(entry: Entry, page: PageContext): Described {
  if (entry.kind === 'module') return [moduleView(entry, page), entry.name, entry.description];
  if (entry.kind === 'guide') {
    const guide = guideView(entry, page);
    return [guide, guide.title, entry.synopsis];
  }
  const content = isCommand(entry)
    ? commandView(entry, page)
    : entry.kind === 'type'
      ? typeView(entry, page)
      : topicView(entry, page);
  return [content, entry.name, lineText(content.synopsis)];
}

function siteContent(page: PageContext): Described {
  const search = (kind: SearchView['kind']): SearchView => ({
    kind,
    modules: page.catalog.modules().map(({ name }) => name),
    common: page.catalog.commonParameters().map(({ name }) => name),
  });
  const removal = page.catalog.removalAt(page.url);
  if (removal) {
    const removed = removedView(removal, page);
    return [removed, removed.name, sentenceText(removed.lines[0] ?? [])];
  }
  switch (page.url) {
    case SITE_PAGES.home: {
      const home = homeView(page);
      return [home, home.title, home.description || sentenceText(home.scope)];
    }
    case SITE_PAGES.changes: {
      const changes = changesView(page);
      return [changes, 'Changes', changes.lead];
    }
    case SITE_PAGES.aliases:
      return [aliasesView(page), 'Aliases', 'Every alias, and the command that it runs.'];
    case SITE_PAGES.commonParameters:
      return [
        commonParametersView(page),
        'Common parameters',
        'The parameters that PowerShell adds to every cmdlet and advanced function.',
      ];
    case SITE_PAGES.search:
      return [search('search'), 'Search', 'Search commands, aliases, parameters and help text.'];
    case SITE_PAGES.parameters:
      return [search('parameters'), 'Parameters', 'Every parameter of every command, in one table.'];
    default:
      return [{ kind: '404' }, 'Page not found', ''];
  }
}

export function pageView(page: PageContext): PageView {
  const { url, entry, catalog } = page;
  const [content, title, description] = entry ? entryContent(entry, page) : siteContent(page);
  const site = catalog.site();
  const only = catalog.onlyModule();
  const module = content.kind === 'home' ? only : content.kind === 'guide' ? NO_MODULE : moduleOfEntry(entry);
  const frame: Frame = {
    url,
    title,
    description: abridged(description || site.description, LONGEST_PREVIEW),
    site,
    canonical: site.address && content.kind !== '404' ? canonicalUrl(site.address, url) : undefined,
    tabs: [
      { url: SITE_PAGES.home, text: only === undefined ? 'Modules' : 'Home' },
      ...(catalog.hasGuides() ? [{ url: GUIDES_INDEX, text: GUIDES_TITLE }] : []),
      { url: SITE_PAGES.parameters, text: 'Parameters' },
      { url: SITE_PAGES.aliases, text: 'Aliases' },
      ...(catalog.hasChanges() ? [{ url: SITE_PAGES.changes, text: 'Changes' }] : []),
    ],
    module,
    ...releaseFrame(page),
  };
  return { ...content, frame };
}
