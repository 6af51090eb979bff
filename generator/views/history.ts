import { acceptsValue } from '../core/binding/rules.ts';
import { sameName } from '../core/model/names.ts';
import type { Parameter } from '../core/model/parameter.ts';
import type { Origins, ParameterHistory } from '../core/model/releases.ts';
import { inVersion, releaseAnchor, UNRELEASED } from '../core/model/releases.ts';
import { relativeUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import { code, codeSeries, count, link } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import type { Fact, FactTable } from './facts.ts';
import type { Tag } from './tags.ts';

const MOST_RELEASES = 5;
const MOST_CHANGES = 4;

function originTags({ added, renamed }: Origins): Tag[] {
  const tag = (what: string, version: string): Tag[] => [
    { text: version === UNRELEASED ? `${what}, unreleased` : `${what} in ${version}`, tone: 'good' },
  ];
  return [...(added ? tag('added', added) : []), ...(renamed ? tag('renamed', renamed.version) : [])];
}

/** The tag "added in 2.1", beside the name of the command at `url`. */
export const historyTags = (url: string, { catalog }: PageContext): Tag[] => originTags(catalog.originsOf(url));

function historyOfParameter(name: string, { url, catalog }: PageContext): ParameterHistory | undefined {
  return catalog.historyOf(url)?.parameters.find((parameter) => sameName(parameter.name, name));
}

/** The tags for when a parameter was added or renamed. A parameter as old as its command has none. */
export const parameterHistoryTags = (name: string, page: PageContext): Tag[] =>
  originTags(historyOfParameter(name, page) ?? {});

export function parameterHistoryFacts(parameter: Parameter, page: PageContext): Fact[] {
  const history = historyOfParameter(parameter.name, page);
  if (!history) return [];
  const { renamed } = history;
  const accepts = acceptsValue(parameter);
  const values = Map.groupBy(
    history.values.filter(([value]) => accepts(value)),
    ([, version]) => version,
  );
  const lines = [...values].map(([version, valuesOfVersion]): Sentence => {
    const names = valuesOfVersion.map(([value]) => value);
    return [...codeSeries(names, 'and'), `: added ${inVersion(version)}.`];
  });
  if (renamed) lines.push(['Renamed from ', code(`-${renamed.formerly}`), ` ${inVersion(renamed.version)}.`]);
  return lines.length > 0 ? [['History', lines]] : [];
}

/** A few lines for each of the latest releases that changed the command. The page of changes has the rest. */
export function historyTables(page: PageContext): FactTable[] {
  const { url, catalog } = page;
  const history = catalog.historyOf(url);
  if (!history) return [];
  const { added, events } = history;
  const changesUrl = relativeUrl(url, SITE_PAGES.changes);
  const facts = events.slice(0, MOST_RELEASES).map(({ version, changes }): Fact => {
    const shown = changes.length > MOST_CHANGES ? changes.slice(0, MOST_CHANGES - 1) : changes;
    const lines = shown.map(({ severity, sentence }) =>
      severity === 'breaking' ? ['Breaking: ', ...sentence] : sentence,
    );
    const more = count(changes.length - shown.length, 'more change');
    return [
      version,
      shown === changes ? lines : [...lines, [link(more, `${changesUrl}#${releaseAnchor(version)}`), '.']],
    ];
  });
  const omittedReleases = events.length - facts.length;
  if (omittedReleases > 0)
    facts.push(['Earlier', [[link(`Changes in ${count(omittedReleases, 'more release')}`, changesUrl), '.']]]);
  const releases = catalog.counterparts(url);
  const first = releases.findIndex(({ version, state }) => (added ? version === added : state === 'there'));
  const previousRelease = added && releases[first - 1];
  let start = first === 0 ? 'The earliest release on this site has it.' : 'The first that is known to have it.';
  if (previousRelease) start = `Added. ${previousRelease.version} does not have it.`;
  facts.push([releases[first]?.version ?? '', [[start]]]);
  return [{ id: 'history', text: 'History', facts }];
}
