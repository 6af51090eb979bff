import { pipelineBindings } from '../../generator/core/binding/pipeline-binding.ts';
import type { Partners } from '../../generator/core/binding/pipeline-index.ts';
import { intakesOf, yieldsOf } from '../../generator/core/binding/pipeline-types.ts';
import { setLabel } from '../../generator/core/binding/set-choice.ts';
import type { CommandEntry } from '../../generator/core/model/entry.ts';
import { sameName } from '../../generator/core/model/names.ts';
import type { Parameter } from '../../generator/core/model/parameter.ts';
import { relativeUrl } from '../../generator/core/model/urls.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { type Content, code, html, joined } from './html.ts';
import { parameterLinks, typeLink } from './links.ts';

function partnerList(label: string, { nearest, more }: Partners, { module }: CommandEntry, from: string): Content {
  const items = nearest.map((partner) => {
    const remarks = [
      ...(partner.parameter === undefined ? [] : [`-${partner.parameter}`]),
      ...(sameName(partner.module, module) ? [] : [`in ${partner.module}`]),
    ];
    const remark = remarks.length > 0 && html` <small>${remarks.join(' ')}</small>`;
    return html`<li><a href="${relativeUrl(from, partner.url)}">${partner.name}</a>${remark}</li>`;
  });
  return (
    items.length > 0 &&
    html`<p class="note">${label}${more && ` (the nearest ${items.length})`}:</p><ul class="partners">${items}</ul>`
  );
}

function delayBindNote(parameters: Parameter[]): Content {
  const [first] = parameters;
  return (
    first &&
    html`<p>A delay-bind script block, such as ${code(`-${first.name} { $_.Title }`)}, computes a value from each piped object. It works for ${parameterLinks(parameters)}.</p>`
  );
}

export function pipelineInput(entry: CommandEntry, { catalog, url }: PageContext): Content {
  const { byValue, byPropertyName, delayBind } = pipelineBindings(entry);
  if (byValue.length + byPropertyName.length === 0) {
    const filter =
      entry.kind === 'filter' && html` As a filter, it runs for each piped object, which it has as <code>$_</code>.`;
    return html`<p class="muted">No parameter takes pipeline input.${filter}</p>`;
  }
  const row = (way: string, what: Content, { parameter, sets }: { parameter: Parameter; sets: string[] }): Content =>
    html`<tr><td>${way}</td><td>${what}</td><td>${parameterLinks([parameter])}${sets.length > 0 && html` <small>in ${joined(sets.map(setLabel))}</small>`}</td></tr>`;
  const rows = [
    byValue.map((binding) => row('By value', html`<code>${typeLink(binding.parameter, binding.type)}</code>`, binding)),
    byPropertyName.map((binding) => row('By property name', joined(binding.properties.map(code)), binding)),
  ];
  const types = intakesOf(entry).map(({ type }) => type);
  const { name, module } = entry;
  return [
    html`<div class="scroll" tabindex="0"><table class="bindings"><thead><tr><th>How</th><th>Type or property</th><th>Binds to</th></tr></thead><tbody>${rows}</tbody></table></div>`,
    delayBindNote(delayBind),
    types.length > 0 &&
      partnerList('Commands whose output binds by value', catalog.producers(types, { name, module }), entry, url),
  ];
}

export function pipelineConsumers(entry: CommandEntry, { catalog, url }: PageContext): Content {
  const types = yieldsOf(entry);
  const { name, module } = entry;
  return (
    types.length > 0 &&
    partnerList('Commands that take this output by value', catalog.consumers(types, { name, module }), entry, url)
  );
}
