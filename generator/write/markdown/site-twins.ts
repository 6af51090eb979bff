import { SEVERITY_WORDS, sectionsOf, tally } from '../../core/model/change.ts';
import type { SiteFile } from '../../core/model/site.ts';
import { factsUrl, LLMS_FILE, moduleUrl, SITE_PAGES, twinUrl } from '../../core/model/urls.ts';
import type { Catalog } from '../../views/catalog.ts';
import { parameterTwin } from './command-twin.ts';
import { bullets, code, documentOf, link, listed, section, sentence, summary, words } from './markdown.ts';

// Up to here, llms.txt names every page; past it, a reader goes through the page of a module.
const MOST_PAGES_LISTED = 500;

const moduleLinks = (catalog: Catalog, urlOf: (module: string) => string): string =>
  bullets(catalog.modules().map(({ name, description }) => listed(link(name, urlOf(name)), words(description))));

const factsLinks = (catalog: Catalog, base: string): string =>
  bullets(catalog.modules().map(({ name }) => link(`${name} as JSON`, base + factsUrl(name))));

const moduleTwinUrl = (module: string): string => twinUrl(moduleUrl(module));

function machineOf(catalog: Catalog): string {
  const { powerShell, platform } = catalog.machine();
  return words(`The facts were read from PowerShell ${powerShell.version} on ${platform}.`);
}

function homeTwin(catalog: Catalog): string {
  const { title, description, introduction } = catalog.site();
  const unread = catalog.outcomes().filter(({ cause }) => cause !== undefined);
  return documentOf(title, [
    words(description),
    introduction.trim(),
    machineOf(catalog),
    section('Modules', [moduleLinks(catalog, moduleTwinUrl)]),
    section('Could not be read', [
      bullets(
        unread.map(({ name, status, cause = '' }) =>
          words(`${name} (${status === 'ok' ? 'incomplete' : status}): ${cause}`),
        ),
      ),
    ]),
  ]);
}

function aliasesTwin(catalog: Catalog): string {
  const lines = catalog
    .aliases()
    .map(({ name, target, url }) => listed(code(name), url ? link(target, twinUrl(url)) : words(target)));
  return documentOf('Aliases', [bullets(lines) || 'No command has an alias.']);
}

function changesTwin(catalog: Catalog): string {
  const sections = sectionsOf(catalog.changes());
  const parts = sections.map(({ severity, modules }) => {
    const changes = modules.flatMap(({ commands }) => commands.flatMap((command) => command.changes));
    const lines = changes.map(({ module, command, sentence: told }) =>
      listed(code(command ? `${module}\\${command}` : module), sentence(told)),
    );
    return section(SEVERITY_WORDS[severity].heading, [bullets(lines)]);
  });
  return documentOf('Changes', [tally(sections), ...parts]);
}

/** The pages outside any module as Markdown. The search pages need a browser, so theirs point to the data. */
export function siteTwins(catalog: Catalog): SiteFile[] {
  const twins = {
    [SITE_PAGES.home]: homeTwin(catalog),
    [SITE_PAGES.aliases]: aliasesTwin(catalog),
    [SITE_PAGES.commonParameters]: documentOf('Common parameters', [
      section(
        'Parameters',
        catalog.commonParameters().map((parameter) => parameterTwin(parameter, 'text', 1)),
      ),
    ]),
    [SITE_PAGES.search]: documentOf('Search', [
      `In a browser, open ${code(`${SITE_PAGES.search}?q=WORDS`)}. Each module's page lists all its commands.`,
      moduleLinks(catalog, moduleTwinUrl),
    ]),
    [SITE_PAGES.parameters]: documentOf('Parameters', [
      `In a browser, open ${code(`${SITE_PAGES.parameters}?q=QUERY`)}. These files hold every parameter.`,
      factsLinks(catalog, ''),
    ]),
    ...(catalog.hasChanges() && { [SITE_PAGES.changes]: changesTwin(catalog) }),
  };
  return Object.entries(twins).map(([url, contents]) => ({ path: twinUrl(url), contents }));
}

/** The site's table of contents for language models, in the form that llmstxt.org describes. */
export function llmsFile(catalog: Catalog): SiteFile {
  const { title, description, address: base = '' } = catalog.site();
  const pages = catalog.modules().flatMap(({ name }) => catalog.pagesOf(name));
  const pageLinks = (pages.length <= MOST_PAGES_LISTED ? pages : []).map(({ name, url, synopsis, helpFormat }) =>
    listed(link(name, base + twinUrl(url)), summary(synopsis, helpFormat)),
  );
  const contents = documentOf(title, [
    `> ${words(description) || 'A reference of PowerShell commands: their syntax, parameters and help.'}`,
    `${machineOf(catalog)} Each page is also Markdown, with .md in place of .html.`,
    section('Modules', [moduleLinks(catalog, (module) => base + moduleTwinUrl(module))]),
    section('Commands and topics', [bullets(pageLinks)]),
    section('Optional', [
      bullets([
        link('Common parameters', base + twinUrl(SITE_PAGES.commonParameters)),
        link('Aliases', base + twinUrl(SITE_PAGES.aliases)),
        catalog.hasChanges() && link('Changes', base + twinUrl(SITE_PAGES.changes)),
      ]),
      factsLinks(catalog, base),
    ]),
  ]);
  return { path: LLMS_FILE, contents };
}
