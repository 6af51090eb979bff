import { posix } from 'node:path';
import type { PageEntry, TopicEntry } from '../../core/model/entry.ts';
import type { DocumentedModule, Page } from '../../core/model/layout.ts';
import { fold } from '../../core/model/names.ts';
import type { SiteFile } from '../../core/model/site.ts';
import { factsUrl, moduleUrl, twinUrl } from '../../core/model/urls.ts';
import { parseHelpAddress } from '../../core/prose/help-links.ts';
import { commandTwin, type FindTwin } from './command-twin.ts';
import { bullets, code, documentOf, fact, link, listed, prose, section, summary, webLink, words } from './markdown.ts';

const siblingUrl = (url: string): string => posix.basename(twinUrl(url));

const pageList = (pages: Page<PageEntry>[]): string =>
  bullets(
    pages.map(({ url, entry }) => listed(link(entry.name, siblingUrl(url)), summary(entry.synopsis, entry.helpFormat))),
  );

function moduleTwin({ entry, commands, topics }: DocumentedModule): string {
  return documentOf(entry.name, [
    prose(entry.description, 'text'),
    bullets([
      fact('Version', words(entry.version)),
      fact('Author', words(entry.author)),
      fact('Needs PowerShell', words(entry.powerShellVersion)),
      fact('Editions', words(entry.editions.join(', '))),
      fact('Requires', entry.requiredModules.map(({ name, version }) => words(`${name} ${version}`)).join(', ')),
      fact('Project', webLink('', entry.projectUri)),
      fact('Licence', webLink('', entry.licenseUri)),
      link('All its facts as JSON', posix.basename(factsUrl(entry.name))),
    ]),
    prose(entry.body, entry.helpFormat),
    section('Commands', [pageList(commands)]),
    section('Topics', [pageList(topics)]),
    section('Aliases for other commands', [
      bullets(entry.otherAliases.map(({ name, target }) => listed(code(name), code(target)))),
    ]),
  ]);
}

const topicTwin = ({ name, module, synopsis, body, helpFormat }: TopicEntry): string =>
  documentOf(name, [prose(synopsis, helpFormat), `A topic of ${link(module, 'index.md')}.`, prose(body, helpFormat)]);

const HELP_LINK = /(?<!\\)\[((?:[^[\]]|\[[^[\]]{0,100}\]){0,500})\]\((help:[^()\s]+)\)/g;

/** A twin knows only its own module, so a link to any other page is left as its words. */
const withSiblingLinks = (markdown: string, findTwin: FindTwin): string =>
  markdown.replace(HELP_LINK, (_, label: string, address: string) => {
    const twin = findTwin(parseHelpAddress(address)?.name ?? '');
    return twin ? `[${label}](${twin})` : label;
  });

/** Each page of a module as Markdown. */
export function moduleTwins(module: DocumentedModule): SiteFile[] {
  const siblings = new Map(
    [...module.topics, ...module.commands].map(({ url, entry }) => [fold(entry.name), siblingUrl(url)]),
  );
  const findTwin = (name: string): string | undefined => siblings.get(fold(name));
  return [
    { path: twinUrl(moduleUrl(module.entry.name)), contents: moduleTwin(module) },
    ...module.commands.map(({ url, entry }) => ({ path: twinUrl(url), contents: commandTwin(entry, findTwin) })),
    ...module.topics.map(({ url, entry }) => ({ path: twinUrl(url), contents: topicTwin(entry) })),
  ].map(({ path, contents }) => ({ path, contents: withSiblingLinks(contents, findTwin) }));
}
