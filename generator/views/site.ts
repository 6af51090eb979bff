import { emptyGuideIndex, GUIDES_INDEX } from '../core/model/guide.ts';
import { fold, isCommand } from '../core/model/names.ts';
import { machinesOf } from '../core/model/presence.ts';
import type { SiteInfo } from '../core/model/site.ts';
import { moduleUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Segment, Sentence } from '../core/model/wording.ts';
import { abridged, codeSeries, count, link, series } from '../core/model/wording.ts';
import { formatMarkdown, headingOf } from '../core/prose/markdown-writer.ts';
import type { Prose } from '../core/prose/tree.ts';
import { pageAddress } from '../core/query/hit.ts';
import { quote } from './builder/quoting.ts';
import type { Catalog, Outcome, PageContext } from './catalog.ts';
import type { GuideListItem } from './guide.ts';
import { guideProse, listedGuides } from './guide.ts';
import { moduleLink } from './links.ts';
import { describeMachines, presenceTags, unreadMachines } from './machines.ts';
import type { Listing } from './module.ts';
import { listingOf } from './module.ts';
import type { ParameterView } from './parameter.ts';
import { parameterView } from './parameter.ts';
import { codeView } from './prose.ts';
import type { Tag } from './tags.ts';
import { tagIf } from './tags.ts';

export interface HomeView {
  kind: 'home';
  title: string;
  description: string;
  scope: Sentence;
  introduction: Prose;
  /** Only on the site of a single module: how to install the module, and its commands. */
  front?: { install: Prose; listing: Listing; about: Sentence };
  /** Links to the top-level guides and sections. */
  guides: Sentence[];
  questions: { text: string; query: string; href: string }[];
  modules: { name: string; href: string; description: string; version: string; commands: string; tags: Tag[] }[];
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
const MOST_GUIDES = 14;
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

/**
 * The command that installs the module. Empty if the introduction already has such a command, or if the module does
 * not seem to be published.
 */
function installCode({ install, introduction }: SiteInfo, module: { name: string; published?: boolean }): string {
  if (install !== undefined) return install;
  const isWanted = module.published && !/\bInstall-(Module|PSResource)\b/i.test(introduction);
  return isWanted ? `Install-Module -Name ${/^[\w.-]+$/.test(module.name) ? module.name : quote(module.name)}` : '';
}

/**
 * The introduction on the home page. The README's title is left out if it only repeats the name of the site or module.
 */
function introductionOf({ introduction, readme, title }: SiteInfo, module: string, page: PageContext): Prose {
  const letters = (text: string): string => fold(text).replace(/[^\p{L}\p{N}]/gu, '');
  const repeatsName = !readme?.name || [title, module].map(letters).includes(letters(readme.name));
  const heading = repeatsName ? '' : `${formatMarkdown([headingOf(1, [readme.name])])}\n`;
  return guideProse({ ...emptyGuideIndex(), ...readme, body: heading + introduction }, page);
}

function guidesOf(page: PageContext): Sentence[] {
  const firstOf = ({ href, inside }: GuideListItem): string | undefined => href ?? (inside[0] && firstOf(inside[0]));
  const top = listedGuides(page.catalog.guideTree(), page);
  const shown = top.slice(0, MOST_GUIDES).map((item) => [link(item.text, firstOf(item))]);
  return top.length > MOST_GUIDES ? [...shown, [link('All guides', GUIDES_INDEX)]] : shown;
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
  const topics = pages.filter(({ kind }) => kind === 'topic').length;
  const withProblems = [...outcomes.values()].filter(
    ({ cause, attempts }) => cause !== undefined || attempts?.some((attempt) => attempt.cause),
  );
  const inFull = withProblems.some(({ status }) => status === 'ok') ? ' in full' : '';
  const only = modules.length === 1 ? modules[0] : undefined;
  const owner = only
    ? [moduleLink(only.name, page), only.version ? ` ${only.version}` : '']
    : [count(modules.length, 'module')];
  const fromSource = modules.filter((module) => module.fromSource).length;
  const install = only ? installCode(site, only) : '';
  return {
    kind: 'home',
    title: site.title,
    description: site.description || (only?.description ?? ''),
    scope: [
      `${count(pages.filter(isCommand).length, 'command')}${topics > 0 ? ` and ${count(topics, 'topic')}` : ''} in `,
      ...owner,
      fromSource === modules.length && fromSource > 0
        ? `, read from source by ${describeSnapshotMachines(catalog)}.`
        : `, as ${describeSnapshotMachines(catalog)} reports them.`,
      ...(fromSource > 0 && fromSource < modules.length
        ? [` Of these modules, ${fromSource} ${fromSource > 1 ? 'were' : 'was'} read from source.`]
        : []),
      ...(withProblems.length > 0
        ? [' ', link(`${count(withProblems.length, 'module')} could not be read${inFull}.`, '#unread')]
        : []),
    ],
    introduction: introductionOf(site, only?.name ?? '', page),
    guides: guidesOf(page),
    front: only && {
      install: install ? [codeView({ kind: 'code', text: install }, page)] : [],
      listing: listingOf(only.name, page),
      about: ['The page of ', moduleLink(only.name, page), ' has its requirements and details. '],
    },
    questions: only
      ? []
      : QUESTIONS.map(([query, text]) => ({ text, query, href: pageAddress(SITE_PAGES.parameters, query) })),
    modules: modules.map(({ name, description, version = '', status, pages: own, availability }) => ({
      name,
      href: moduleUrl(name),
      description: abridged(description, LONGEST_DESCRIPTION),
      version,
      commands: own.filter(isCommand).length.toLocaleString('en-US'),
      tags: [...tagIf(status === 'stale', 'stale', 'caution'), ...presenceTags(availability)],
    })),
    seeAlso: [
      'See also ',
      link('all aliases', SITE_PAGES.aliases),
      ' and the ',
      link('common parameters', SITE_PAGES.commonParameters),
      '.',
    ],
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
