import { typeDocsUrl } from '../../generator/core/model/dotnet-docs.ts';
import type { Parameter } from '../../generator/core/model/parameter.ts';
import { parameterFragment, relativeUrl } from '../../generator/core/model/urls.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { breakable, type Content, type Html, html, joined } from './html.ts';

export const parameterLink = ({ name }: { name: string }): Html =>
  html`<a href="${parameterFragment(name)}">-${name}</a>`;

export const parameterLinks = (parameters: { name: string }[]): Html =>
  html`<code class="names">${joined(parameters.map(parameterLink))}</code>`;

/** A PSTypeName is a label that any object may carry, so the reference has no page for it. */
export function typeLink({ type, fullType, psTypeName }: Parameter, text = type): Content {
  const address = psTypeName === undefined ? typeDocsUrl(fullType) : undefined;
  return address ? html`<a href="${address}">${breakable(text)}</a>` : breakable(text);
}

/** A command's name, as a link if the site has another page for it. */
export function commandLink(name: string, module: string, { catalog, url }: PageContext): Content {
  const page = catalog.find(name, module, true);
  return page && page.url !== url ? html`<a href="${relativeUrl(url, page.url)}">${name}</a>` : name;
}
