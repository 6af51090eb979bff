import { GUIDES_INDEX, GUIDES_TITLE } from '../core/model/guide.ts';
import { byName, fold, isCommand } from '../core/model/names.ts';
import { machinesOf } from '../core/model/presence.ts';
import { UNRELEASED } from '../core/model/releases.ts';
import { moduleUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Segment, Sentence } from '../core/model/wording.ts';
import { abridged, codeSeries, count, link, series, someOf } from '../core/model/wording.ts';
import type { Prose } from '../core/prose/tree.ts';
import { pageAddress } from '../core/query/hit.ts';
import type { Catalog, Outcome, PageContext } from './catalog.ts';
import type { Link } from './front.ts';
import { bylineOf, installOf, introductionOf, openingOf, projectLinkOf } from './front.ts';
import type { GuideListItem } from './guide.ts';
import { listedGuides } from './guide.ts';
import { moduleLink } from './links.ts';
import type { ListedPage, Listing } from './listing.ts';
import { listedPage, listingOf } from './listing.ts';
import { describeMachines, presenceTags, unreadMachines } from './machines.ts';
import type { ParameterView } from './parameter.ts';
import { parameterView } from './parameter.ts';
import { isUnreleased } from './releases.ts';
import type { Tag } from './tags.ts';
import { tagIf } from './tags.ts';

export interface HomeView {
  kind: 'home';
  title: string;
  description: string;
  /** What the site holds, and where its facts came from. */
  scope: Sentence;
  /** The link to `unread`. */
  problems: Sentence;
  /** Links to the site's main parts, and to its repository. */
  entrances: Link[];
  introduction: Prose;
  /** Only on the site of a single module. */
  front?: { byline: Sentence[]; install: Prose; listing: Listing; about: Sentence };
  /** Links to the top-level guides and sections. */
  guides: Sentence[];
  /** For each of `guides`: the first few titles in its section. */
  guideContents: string[];
  questions: { text: string; query: string; href: string }[];
  modules: { name: string; href: string; description: string; version: string; commands: string; tags: Tag[] }[];
  /** The topics of all modules. Empty with `front`, whose listing has them. */
  topics: ListedPage[];
  seeAlso: Sentence;
  unread: { name: string; tag: Tag; cause: string }[];
}

export interface AliasesView {
  kind: 'aliases';
  lead: string;
  aliases: { name: string; tags: Tag[]; target: Segment; module: Segment }[];
}

export interface CommonParametersView {
  kind: 'common-parameters';
  lead: string;
  parameters: ParameterView[];
  note: Sentence;
}

const LONGEST_DESCRIPTION = 180;
const MOST_GUIDES = 12;
const MOST_TITLES_OF_SECTION = 3;
const QUESTIONS = [
  ['type:pscredential', 'What takes a credential?'],
  ['mandatory:yes pipeline:value', 'What needs piped input?'],
  ['wildcards:yes', 'Where do wildcards work?'],
] as const;

export function describeSnapshotMachines(catalog: Catalog): string {
  const { powerShell, platform, machines } = catalog.machine();
  if (machines) return describeMachines(machines);
  return `PowerShell ${powerShell.version}${powerShell.edition && ` (${powerShell.edition})`} on ${platform}`;
}

function guidesOf(page: PageContext): Pick<HomeView, 'guides' | 'guideContents'> {
  const firstOf = ({ href, inside }: GuideListItem): string | undefined => href ?? (inside[0] && firstOf(inside[0]));
  const top = listedGuides(page.catalog.guideTree(), page);
  const all = { text: 'All guides', href: GUIDES_INDEX, inside: [] };
  const shown = top.length > MOST_GUIDES ? [...top.slice(0, MOST_GUIDES - 1), all] : top;
  const titlesIn = ({ inside }: GuideListItem): string[] => inside.map(({ text }) => text);
  return {
    guides: shown.map((item) => [link(item.text, firstOf(item))]),
    guideContents: shown.map((item) => someOf(titlesIn(item), MOST_TITLES_OF_SECTION)),
  };
}

function entrancesOf(hasTopics: boolean, page: PageContext): Link[] {
  const { catalog } = page;
  const only = catalog.onlyModule();
  const { repository } = catalog.site();
  const hasResources = only !== undefined && catalog.pagesOf(only).some(({ shape }) => shape?.resource);
  const [first, second] = catalog.guideTree();
  const guides = catalog.hasGuides() && { text: GUIDES_TITLE, href: GUIDES_INDEX };
  // A lone guide is most often the changelog, which is no place to start.
  const isLoneGuide = first !== undefined && 'url' in first && !second;
  const candidates: (Link | false | '' | undefined)[] = [
    !isLoneGuide && guides,
    hasResources && { text: 'DSC resources', href: '#resources' },
    only === undefined
      ? { text: 'Modules', href: '#module-list' }
      : catalog.hasCommands() && { text: 'Commands', href: '#commands' },
    hasTopics && { text: 'Topics', href: '#topics' },
    isLoneGuide && guides,
    only === undefined ? repository && { text: 'Repository', href: repository } : projectLinkOf(only, page),
  ];
  return candidates.flatMap((entrance) => entrance || []);
}

function seeAlsoOf({ catalog }: PageContext): Sentence {
  if (!catalog.hasCommands()) return [];
  const aliases = catalog.hasAliases() ? [link('all aliases', SITE_PAGES.aliases), ' and '] : [];
  return ['See also ', ...aliases, 'the ', link('common parameters', SITE_PAGES.commonParameters), '.'];
}

/** The rows of the "Could not be read" section. */
function unreadModules(outcomes: Outcome[]): HomeView['unread'] {
  // Skipped modules share a row, because Windows has dozens that are skipped for the same reason.
  const groups = Map.groupBy(outcomes, ({ name, skipped }) => (skipped ? '' : name));
  return [...groups.values()].flatMap((group): HomeView['unread'] => {
    const { name, version, status, cause, skipped, attempts } = group[0] as Outcome;
    if (skipped) {
      const names = group.map((outcome) => outcome.name);
      return [
        {
          name: count(group.length, 'module'),
          tag: { text: 'skipped', tone: 'caution' },
          cause: `${series(names, 'and')}. ${cause}`,
        },
      ];
    }
    if (attempts) return unreadMachines(name, attempts);
    return [
      {
        name: `${name} ${version}`.trim(),
        tag: { text: status === 'ok' ? 'incomplete' : status, tone: status === 'failed' ? 'danger' : 'caution' },
        cause: `${cause}${status === 'stale' ? ' Its pages are from an earlier snapshot.' : ''}`,
      },
    ];
  });
}

export function homeView(page: PageContext): HomeView {
  const { catalog } = page;
  const site = catalog.site();
  const outcomes = new Map(catalog.outcomes().map((outcome) => [fold(outcome.name), outcome]));
  const modules = catalog
    .modules()
    .map((module) => ({ ...outcomes.get(fold(module.name)), ...module, pages: catalog.pagesOf(module.name) }));
  const pages = modules.flatMap((module) => module.pages);
  const topics = pages.filter(({ kind }) => kind === 'topic');
  const withProblems = [...outcomes.values()].filter(
    ({ cause, attempts }) => cause !== undefined || attempts?.some((attempt) => attempt.cause),
  );
  const inFull = withProblems.some(({ status }) => status === 'ok') ? ' in full' : '';
  const only = modules.length === 1 ? modules[0] : undefined;
  const owner = only
    ? [moduleLink(only.name, page), only.version && !isUnreleased(only.name, page) ? ` ${only.version}` : '']
    : [count(modules.length, 'module')];
  const fromSource = modules.filter((module) => module.fromSource).length;
  const description = site.description || only?.description || openingOf(site.introduction);
  const listing = only && listingOf(only.name, page);
  const problems =
    withProblems.length > 0
      ? [link(`${count(withProblems.length, 'module')} could not be read${inFull}.`, '#unread')]
      : [];
  return {
    kind: 'home',
    title: site.title,
    description,
    scope: [
      `${count(pages.filter(isCommand).length, 'command')}${topics.length > 0 ? ` and ${count(topics.length, 'topic')}` : ''} in `,
      ...owner,
      fromSource === modules.length && fromSource > 0
        ? `, read from source by ${describeSnapshotMachines(catalog)}.`
        : `, as ${describeSnapshotMachines(catalog)} reports them.`,
      ...(fromSource > 0 && fromSource < modules.length
        ? [` Of these modules, ${fromSource} ${fromSource > 1 ? 'were' : 'was'} read from source.`]
        : []),
      ...problems.flatMap((words) => [' ', words]),
    ],
    problems,
    entrances: entrancesOf(topics.length > 0, page),
    introduction: introductionOf(description, page),
    ...guidesOf(page),
    front: only &&
      listing && {
        byline: bylineOf(only, listing, page),
        install: installOf(only.name, page),
        listing,
        about: ['The page of ', moduleLink(only.name, page), ' has its requirements and details. '],
      },
    questions:
      only || !catalog.hasCommands()
        ? []
        : QUESTIONS.map(([query, text]) => ({ text, query, href: pageAddress(SITE_PAGES.parameters, query) })),
    modules: modules.map(({ name, description: about, version = '', status, pages: own, availability }) => ({
      name,
      href: moduleUrl(name),
      description: abridged(about, LONGEST_DESCRIPTION),
      version: isUnreleased(name, page) ? UNRELEASED : version,
      commands: own.filter(isCommand).length.toLocaleString('en-US'),
      tags: [...tagIf(status === 'stale', 'stale', 'caution'), ...presenceTags(availability)],
    })),
    topics: only ? [] : topics.sort(byName).map((topic) => listedPage(topic, page)),
    seeAlso: seeAlsoOf(page),
    unread: unreadModules(withProblems),
  };
}

export function aliasesView(page: PageContext): AliasesView {
  const aliases = page.catalog.aliases();
  return {
    kind: 'aliases',
    lead:
      aliases.length === 0
        ? 'No command on this site has an alias.'
        : `${count(aliases.length, 'other name')} for commands, as PowerShell on ${series(
            machinesOf(page.catalog.machine()).map(({ label }) => label),
            'and',
          )} has them.`,
    aliases: aliases.map(({ name, target, url, module, only = '' }) => ({
      name,
      tags: tagIf(only, only, 'platform'),
      target: link(target, url),
      module: moduleLink(module, page),
    })),
  };
}

export const commonParametersView = (page: PageContext): CommonParametersView => ({
  kind: 'common-parameters',
  lead: `PowerShell ${page.catalog.machine().powerShell.version} adds these to every cmdlet and advanced function. They are optional, must be named, and work in every parameter set.`,
  parameters: page.catalog.commonParameters().map((parameter) => parameterView(parameter, page)),
  note: [
    'Only some commands have ',
    ...codeSeries(['-WhatIf', '-Confirm'], 'and'),
    ' or the paging parameters, so their own pages list those.',
  ],
});
