import type { Change, ChangeRule, Severity } from '../core/model/change.ts';
import { SEVERITY_WORDS, sectionsOf, tally, tellOnce } from '../core/model/change.ts';
import type { CommandEntry } from '../core/model/entry.ts';
import { fold, sameName } from '../core/model/names.ts';
import { relativeUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Segment, Sentence } from '../core/model/wording.ts';
import { link } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import { hrefOf, moduleLink } from './links.ts';
import type { Tag } from './marks.ts';

const TONES = { breaking: 'danger', notice: 'caution', compatible: 'good' } as const satisfies Record<Severity, string>;

export interface ChangesView {
  kind: 'changes';
  lead: string;
  sections: {
    id: Severity;
    text: string;
    meaning: string;
    modules: { name: Segment; commands: { name: Segment; changes: Sentence[] }[] }[];
  }[];
}

function markOf(changes: Change[], addedBy: ChangeRule[]): Tag[] {
  const [gravest] = changes;
  if (!gravest) return [];
  const isBreaking = gravest.severity === 'breaking';
  if (!isBreaking && changes.some(({ rule }) => addedBy.includes(rule))) return [{ text: 'new', tone: 'good' }];
  return [{ text: isBreaking ? 'breaking change' : 'changed', tone: TONES[gravest.severity] }];
}

/** "new" or "changed", beside the name of a command. */
export function commandMark(module: string, command: string, { catalog }: PageContext): Tag[] {
  if (!catalog.hasChanges()) return [];
  const ofModule = catalog.changesOf(module, '').filter(({ rule }) => rule === 'module-added');
  return markOf([...catalog.changesOf(module, command), ...ofModule], ['command-added', 'module-added']);
}

export function parameterMark({ module, name }: CommandEntry, parameter: string, { catalog }: PageContext): Tag[] {
  if (!catalog.hasChanges()) return [];
  const changes = catalog.changesOf(module, name).filter((change) => change.parameter === parameter);
  return markOf(changes, ['parameter-added', 'should-process-added', 'paging-added']);
}

/** What changed in one command, for the top of its page. */
export function commandChanges(
  { module, name }: CommandEntry,
  { catalog, url }: PageContext,
): { title: Segment; items: { tag: Tag; words: Sentence }[] } {
  const told = catalog.hasChanges() ? tellOnce(catalog.changesOf(module, name)) : [];
  return {
    title: link('Changed since the earlier snapshot', relativeUrl(url, SITE_PAGES.changes)),
    items: told.flatMap(({ rule, severity, sentence }) =>
      rule === 'command-added' ? [] : { tag: { text: severity, tone: TONES[severity] }, words: sentence },
    ),
  };
}

export function changesView(page: PageContext): ChangesView {
  const { catalog } = page;
  const sections = sectionsOf(catalog.changes());
  const documented = new Set(catalog.modules().map(({ name }) => fold(name)));
  // What was removed has no page, and a namesake in another module is not it.
  function pageOf(module: string, command: string): Segment {
    const found = catalog.find(command, module);
    return link(command || 'The module', found && sameName(found.module, module) ? hrefOf(found, page) : undefined);
  }
  return {
    kind: 'changes',
    lead: `Since the earlier snapshot: ${tally(sections).replace(/^No/, 'no')}`,
    sections: sections.map(({ severity, modules }) => ({
      id: severity,
      text: SEVERITY_WORDS[severity].heading,
      meaning: SEVERITY_WORDS[severity].meaning,
      modules: modules.map(({ name: module, commands }) => ({
        name: documented.has(fold(module)) ? moduleLink(module, page) : module,
        commands: commands.map(({ name, changes }) => ({
          name: pageOf(module, name),
          changes: changes.map(({ sentence }) => sentence),
        })),
      })),
    })),
  };
}
