import {
  type Change,
  type ChangeRule,
  type Severity,
  type ToldChange,
  tellOnce,
} from '../../generator/core/model/change.ts';
import type { CommandEntry } from '../../generator/core/model/entry.ts';
import { relativeUrl, SITE_PAGES } from '../../generator/core/model/urls.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { type Content, html, tag } from './html.ts';
import { sentence } from './sentence.ts';

const TONES = { breaking: 'danger', notice: 'caution', compatible: 'good' } as const satisfies Record<Severity, string>;

function markOf(changes: Change[], addedBy: ChangeRule[]): Content {
  const [gravest] = changes;
  if (!gravest) return false;
  const isNew = changes.some(({ rule }) => addedBy.includes(rule));
  const isBreaking = gravest.severity === 'breaking';
  if (isNew && !isBreaking) return tag('new', 'good');
  return tag(isBreaking ? 'breaking change' : 'changed', TONES[gravest.severity]);
}

/** "new" or "changed", beside the name of a command. */
export function commandMark(module: string, command: string, { catalog }: PageContext): Content {
  if (!catalog.hasChanges()) return false;
  const ofModule = catalog.changesOf(module, '').filter(({ rule }) => rule === 'module-added');
  return markOf([...catalog.changesOf(module, command), ...ofModule], ['command-added', 'module-added']);
}

export function parameterMark({ module, name }: CommandEntry, parameter: string, { catalog }: PageContext): Content {
  if (!catalog.hasChanges()) return false;
  const changes = catalog.changesOf(module, name).filter((change) => change.parameter === parameter);
  return markOf(changes, ['parameter-added', 'should-process-added', 'paging-added']);
}

export const changeList = (changes: ToldChange[]): Content =>
  html`<ul>${changes.map((change) => html`<li>${sentence(change.sentence)}</li>`)}</ul>`;

/** What changed in one command, for the top of its page. */
export function commandChanges({ module, name }: CommandEntry, { catalog, url }: PageContext): Content {
  const all = catalog.hasChanges() ? tellOnce(catalog.changesOf(module, name)) : [];
  const told = all.filter(({ rule }) => rule !== 'command-added');
  const items = told.map(
    ({ severity, sentence: words }) => html`<li>${tag(severity, TONES[severity])} <span>${sentence(words)}</span></li>`,
  );
  return (
    told.length > 0 &&
    html`<div class="command-changes"><p><a href="${relativeUrl(url, SITE_PAGES.changes)}">Changed since the earlier snapshot</a></p><ul>${items}</ul></div>`
  );
}
