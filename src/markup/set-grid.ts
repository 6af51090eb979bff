import { membershipIn, setLabel } from '../../generator/core/binding/set-choice.ts';
import { onlySetOf } from '../../generator/core/binding/sets.ts';
import type { CommandEntry, ParameterSet } from '../../generator/core/model/entry.ts';
import type { Parameter } from '../../generator/core/model/parameter.ts';
import { type Content, type Html, html, joined } from './html.ts';
import { parameterLink } from './links.ts';

const MOST_SET_COLUMNS = 5;

const MANDATORY = html`<td class="must">●</td>`;
const OPTIONAL = html`<td>○</td>`;
const ABSENT = html`<td></td>`;

function cell(parameter: Parameter, set: ParameterSet): Html {
  const membership = membershipIn(parameter, set.name);
  return membership ? (membership.mandatory ? MANDATORY : OPTIONAL) : ABSENT;
}

function setsAsColumns(sets: ParameterSet[], parameters: Parameter[]): Html {
  const head = sets.map(({ name }) => html`<th>${setLabel(name)}</th>`);
  const rows = parameters.map(
    (one) => html`<tr><th>${parameterLink(one)}</th>${sets.map((set) => cell(one, set))}</tr>`,
  );
  return html`<table class="grid"><thead><tr><th>Parameter</th>${head}</tr></thead><tbody>${rows}</tbody></table>`;
}

/** Many sets fit only as rows. What belongs to one alone is named there, instead of making a long diagonal. */
function setsAsRows(command: CommandEntry, parameters: Parameter[]): Html {
  const own = Map.groupBy(parameters, (parameter) => onlySetOf(command, parameter));
  const shared = own.get(undefined) ?? [];
  const hasOwn = shared.length < parameters.length;
  const head = shared.map((parameter) => html`<th class="upright">${parameterLink(parameter)}</th>`);
  const rows = command.parameterSets.map((set) => {
    const names = (own.get(set.name) ?? []).map((one) =>
      membershipIn(one, set.name)?.mandatory
        ? html`<span class="must">●&nbsp;${parameterLink(one)}</span>`
        : html`<span>○&nbsp;${parameterLink(one)}</span>`,
    );
    const cells = shared.map((one) => cell(one, set));
    return html`<tr><th>${setLabel(set.name)}</th>${cells}${hasOwn && html`<td class="own">${joined(names, ' ')}</td>`}</tr>`;
  });
  return html`<table class="grid"><thead><tr><th>Set</th>${head}${hasOwn && html`<th class="own">Only in this set</th>`}</tr></thead><tbody>${rows}</tbody></table>`;
}

/** Parameters by sets. Those that are optional in every set exclude nothing, and are left out. */
export function setGrid(command: CommandEntry): Content {
  const { parameterSets, parameters } = command;
  const telling = parameters.filter((one) => parameterSets.some((set) => cell(one, set) !== OPTIONAL));
  if (parameterSets.length < 2 || telling.length === 0) return false;
  const table =
    parameterSets.length > MOST_SET_COLUMNS ? setsAsRows(command, telling) : setsAsColumns(parameterSets, telling);
  const others = telling.length < parameters.length && ' The others are optional in every set.';
  return html`<div class="scroll" tabindex="0">${table}</div><p class="note"><span class="must">●</span> mandatory, ○ optional. Parameters go together only if they share a set.${others}</p>`;
}
