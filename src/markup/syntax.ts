import { membershipIn, setLabel } from '../../generator/core/binding/set-choice.ts';
import type { CommandEntry, ParameterSet } from '../../generator/core/model/entry.ts';
import type { Parameter } from '../../generator/core/model/parameter.ts';
import { SITE_PAGES } from '../../generator/core/model/urls.ts';
import { breakable, type Content, html, joined, tag } from './html.ts';
import { parameterLink } from './links.ts';

const COMMON = '[<CommonParameters>]';
const BEFORE_PARAMETER = / (?=\[{0,2}-|\[<CommonParameters>\]$)/;
const PARAMETER = /^(\[*)-(.+?)((?:\]| <).*)?$/s;

export const setName = (set: ParameterSet): Content => [breakable(setLabel(set.name)), set.default && tag('default')];

/** Nothing is worth saying about the only set of a command that names none. */
export const namesItsSets = ({ parameterSets }: CommandEntry): boolean =>
  parameterSets.length > 1 || parameterSets.some(({ name }) => setLabel(name) === name);

/** The text stays exactly PowerShell's own; each parameter becomes a link, in an element that lines do not break. */
function linkedLine(command: string, set: ParameterSet, parameters: Map<string, Parameter>, root: string): Content {
  // A script's name may itself hold " -".
  const nameLength = set.syntax.startsWith(command) ? command.length : 0;
  const [restOfName, ...pieces] = set.syntax.slice(nameLength).split(BEFORE_PARAMETER);
  const linked = pieces.map((piece) => {
    if (piece === COMMON)
      return html`<i>[&lt;<a href="${root}${SITE_PAGES.commonParameters}">CommonParameters</a>&gt;]</i>`;
    const [, before, name = '', after] = PARAMETER.exec(piece) ?? [];
    const parameter = parameters.get(name);
    if (!parameter) return html`<i>${piece}</i>`;
    const inner = [before, parameterLink(parameter), after];
    return membershipIn(parameter, set.name)?.mandatory ? html`<b>${inner}</b>` : html`<i>${inner}</i>`;
  });
  return joined([set.syntax.slice(0, nameLength) + restOfName, ...linked], ' ');
}

export function syntaxBlocks(command: CommandEntry, root: string): Content {
  const parameters = new Map(command.parameters.map((parameter) => [parameter.name, parameter]));
  const block = (set: ParameterSet): Content =>
    html`<pre class="code"><code>${linkedLine(command.name, set, parameters, root)}</code></pre>`;
  if (!namesItsSets(command)) return html`<div class="syntax">${command.parameterSets.map(block)}</div>`;
  const rows = command.parameterSets.map((set) => html`<dt>${setName(set)}</dt><dd>${block(set)}</dd>`);
  return html`<dl class="syntax by-set">${rows}</dl>`;
}
