import type { PhrasingContent } from 'mdast';
import type { ModuleEntry, TopicEntry } from '../core/model/entry.ts';
import { fold, groupCommands, isCommand } from '../core/model/names.ts';
import { moduleJsonUrl, relativeUrl, synopsesUrl } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import { count } from '../core/model/wording.ts';
import type { Prose } from '../core/prose/tree.ts';
import { parseLine } from '../core/prose/tree.ts';
import type { PageContext, PageSummary } from './catalog.ts';
import { commandChangeTags } from './changes.ts';
import { summaryTags } from './command-facts.ts';
import { historyTags } from './history.ts';
import { commandLink, moduleLink, webLink } from './links.ts';
import { machineNotices, presenceTags } from './machines.ts';
import type { Notice } from './notices.ts';
import { sourceNotice, staleNotice } from './notices.ts';
import type { Fact } from './parameter.ts';
import { factList } from './parameter.ts';
import type { Section } from './prose.ts';
import { proseView } from './prose.ts';
import type { Tag } from './tags.ts';

export interface ListedPage {
  name: string;
  href: string;
  aliases: string[];
  tags: Tag[];
  synopsis: PhrasingContent[];
}

export interface Listing {
  groups: { name: string; commands: ListedPage[] }[];
  /** True if the author named the groups. Otherwise commands are grouped by noun. */
  named: boolean;
  /** Only for a large module, whose groups start closed: the script that loads the synopses when a group is opened. */
  synopsesHref?: string;
  topics: ListedPage[];
  types: ListedPage[];
  /** The message that is shown when the module has no commands. */
  none: string;
}

export interface ModuleView {
  kind: 'module';
  name: string;
  tags: Tag[];
  byline: Sentence[];
  description: string;
  notices: Notice[];
  overview: Prose;
  listing: Listing;
  /** Other aliases, requirements and details. */
  tables: (Section & { note?: string; facts: Fact[] })[];
  /** The link to the module's data as JSON. */
  factsHref: string;
}

export interface TopicView {
  kind: 'topic';
  name: string;
  byline: Sentence[];
  synopsis: PhrasingContent[];
  notices: Notice[];
  body: Prose;
}

export const MOST_LISTED_OPEN = 400;

export function listingOf(module: string, page: PageContext): Listing {
  const pages = page.catalog.pagesOf(module);
  const listed = (summary: PageSummary): ListedPage => ({
    name: summary.name,
    href: relativeUrl(page.url, summary.url),
    aliases: summary.aliases,
    tags: [
      ...summaryTags(summary.marks),
      ...presenceTags(summary.availability),
      ...historyTags(summary.url, page),
      ...commandChangeTags(module, summary.name, page),
    ],
    synopsis: parseLine(summary.synopsis, summary.helpFormat),
  });
  const commands = pages.filter(isCommand).map(listed);
  const large = commands.length > MOST_LISTED_OPEN;
  const named = page.catalog.groupsOf(module);
  const byName = Map.groupBy(commands, ({ name }) => name);
  return {
    groups:
      named.length > 0
        ? named.map((group) => ({
            name: group.name,
            commands: [...new Set(group.commands)].flatMap((name) => byName.get(name) ?? []),
          }))
        : groupCommands(commands, 'noun', large),
    named: named.length > 0,
    synopsesHref: large ? relativeUrl(page.url, synopsesUrl(module)) : undefined,
    topics: pages.filter(({ kind }) => kind === 'topic').map(listed),
    types: pages.filter(({ kind }) => kind === 'type').map(listed),
    none: commands.length > 0 ? '' : 'This module exports no commands of its own.',
  };
}

export function moduleView(entry: ModuleEntry, page: PageContext): ModuleView {
  const { name, version, requiredModules, powerShellVersion } = entry;
  const listing = listingOf(name, page);
  const commands = listing.groups.reduce((sum, group) => sum + group.commands.length, 0);
  const documented = new Set(
    requiredModules.length > 0 ? page.catalog.modules().map((module) => fold(module.name)) : [],
  );
  const requirements = factList([
    ['PowerShell', powerShellVersion && `${powerShellVersion} or later`],
    ['Editions', entry.editions.join(', ')],
    [
      'Modules',
      ...requiredModules.map((required) => [
        documented.has(fold(required.name)) ? moduleLink(required.name, page) : required.name,
        required.version && ` ${required.version}`,
      ]),
    ],
  ]);
  const details = factList([
    ['Author', entry.author],
    ['Company', entry.company],
    ['Copyright', entry.copyright],
    ['Project', entry.projectUri && [webLink(entry.projectUri)]],
    ['Licence', entry.licenseUri && [webLink(entry.licenseUri)]],
    ['Tags', entry.tags.join(', ')],
    ['Also installed', entry.otherVersions.join(', ')],
  ]);
  const aliases = factList(entry.otherAliases.map((alias) => [alias.name, [commandLink(alias.target, page)]]));
  return {
    kind: 'module',
    name,
    tags: presenceTags(entry.availability),
    byline: [
      version && `Version ${version}`,
      count(commands, 'command'),
      listing.topics.length > 0 && count(listing.topics.length, 'topic'),
      listing.types.length > 0 && count(listing.types.length, 'type'),
    ].flatMap((fact) => (fact ? [[fact]] : [])),
    description: entry.description,
    notices: [...staleNotice(name, page), ...sourceNotice(entry), ...machineNotices(name, page)],
    overview: proseView(entry.body, entry.helpFormat, page),
    listing,
    tables: [
      {
        id: 'other-aliases',
        text: 'Other aliases',
        note: 'The module exports these for commands that are not its own.',
        facts: aliases,
      },
      { id: 'requirements', text: 'Requirements', facts: requirements },
      { id: 'details', text: 'Details', facts: details },
    ].filter(({ facts }) => facts.length > 0),
    factsHref: relativeUrl(page.url, moduleJsonUrl(name)),
  };
}

export const topicView = ({ name, module, synopsis, body, helpFormat }: TopicEntry, page: PageContext): TopicView => ({
  kind: 'topic',
  name,
  byline: [['Topic in ', moduleLink(module, page)]],
  synopsis: parseLine(synopsis, helpFormat),
  notices: staleNotice(module, page),
  body: proseView(body, helpFormat, page, 2),
});
