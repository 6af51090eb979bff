import { NEAREST } from '../../generator/core/binding/pipeline-index.ts';
import type { CommandEntry } from '../../generator/core/model/entry.ts';
import { isWebUrl, relativeUrl } from '../../generator/core/model/urls.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { type Content, code, html, joined } from './html.ts';
import { commandLink } from './links.ts';
import { staleNotice } from './page-parts.ts';

const KINDS = { cmdlet: 'Cmdlet', function: 'Function', filter: 'Filter', script: 'Script' };

export function byline(entry: CommandEntry): Content {
  const { kind, aliases, shouldProcess, confirmImpact, paging, advanced } = entry;
  return [
    KINDS[kind],
    aliases.length > 0 && html`${aliases.length > 1 ? 'Aliases' : 'Alias'} ${joined(aliases.map(code))}`,
    shouldProcess && 'Supports -WhatIf and -Confirm',
    shouldProcess && confirmImpact !== undefined && html`Impact <b>${confirmImpact}</b>`,
    paging && 'Supports paging',
    !advanced && 'No common parameters',
  ].map((fact) => fact && html`<span>${fact}</span> `);
}

export function helpNote(
  { helpSource, synopsis, body, helpFrom, helpUri, module }: CommandEntry,
  page: PageContext,
): Content {
  if (helpFrom !== undefined)
    return html`<p class="note">The help is that of ${commandLink(helpFrom, module, page)}.</p>`;
  if (helpSource !== undefined || synopsis || body) return false;
  const online = isWebUrl(helpUri) && html` See its <a href="${helpUri}">online help</a>.`;
  return html`<p class="muted">This command has no help; all that follows comes from its code.${online}</p>`;
}

function namesakes({ name }: CommandEntry, { catalog, url }: PageContext): Content {
  const others = catalog.namesakes(name).filter((page) => page.url !== url && page.kind !== 'topic');
  const links = others
    .slice(0, NEAREST)
    .map((page) => html`<a href="${relativeUrl(url, page.url)}">${page.module}\\${page.name}</a>`);
  return (
    links.length > 0 &&
    html`<p class="notice calm">Another command has this name: ${joined(links)}${others.length > links.length && ' and more'}. Put the module’s name and a backslash in front to choose.</p>`
  );
}

/** What a reader must know before relying on the page. */
export function notices(entry: CommandEntry, page: PageContext): Content {
  const { hiddenByAlias, readFromSource, module } = entry;
  return [
    staleNotice(page, module),
    hiddenByAlias !== undefined &&
      html`<p class="notice">An alias of the same name hides this ${entry.kind}: typing the name runs ${commandLink(hiddenByAlias, module, page)}.</p>`,
    readFromSource !== undefined &&
      html`<p class="notice">These facts were read from the source, as PowerShell cannot describe the command: ${readFromSource}</p>`,
    namesakes(entry, page),
  ];
}
