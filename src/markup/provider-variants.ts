import { inProvider } from '../../generator/core/binding/sets.ts';
import type { CommandEntry } from '../../generator/core/model/entry.ts';
import { series } from '../../generator/core/model/wording.ts';
import { type Content, Html, html, sourceOf } from './html.ts';

/** A part of the page once for each way in which it differs by provider. Scripts show one; without them all show. */
export function byProvider(entry: CommandEntry, part: (command: CommandEntry) => Content): Content {
  if (entry.providers.length === 0) return part(entry);
  const variants = Map.groupBy(entry.providers.entries(), ([, { name }]) => sourceOf(part(inProvider(entry, name))));
  return [...variants].map(([source, providers], index) => {
    if (variants.size === 1) return new Html(source);
    const names = providers.map(([, { name }]) => name);
    const numbers = providers.map(([number]) => number).join(' ');
    return html`<div class="variant${index === 0 && ' current'}" data-providers="${numbers}"><h3>In ${series(names, 'and')}</h3>${new Html(source)}</div>`;
  });
}
