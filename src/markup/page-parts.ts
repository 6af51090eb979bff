import type { PageContext } from '../../generator/views/catalog.ts';
import { type Content, html } from './html.ts';

const MOST_IN_A_BAR = 12;

export function contents(sections: { id: string; text: string }[]): Content {
  if (sections.length < 2) return false;
  const links = sections.map(({ id, text }) => html`<a href="#${encodeURIComponent(id)}">${text}</a>`);
  return html`<nav class="contents${sections.length > MOST_IN_A_BAR && ' long'}" aria-label="On this page">${links}</nav>`;
}

export function staleNotice({ catalog }: PageContext, module: string): Content {
  const cause = catalog.staleCause(module);
  return (
    cause !== undefined &&
    html`<p class="notice"><b>Stale.</b> This page is from an earlier snapshot, as ${module} could not be read this time: ${cause}</p>`
  );
}
