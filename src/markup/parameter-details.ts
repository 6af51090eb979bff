import { setLabel } from '../../generator/core/binding/set-choice.ts';
import { behaviourBySet, excludedBy } from '../../generator/core/binding/sets.ts';
import type { CommandEntry } from '../../generator/core/model/entry.ts';
import type { Parameter } from '../../generator/core/model/parameter.ts';
import { series } from '../../generator/core/model/wording.ts';
import { describeAddedParameter } from '../../generator/views/built-in-parameters.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { listedValues, ruleWords, valueNotes } from '../../generator/views/rules.ts';
import { renderProse } from '../prose/prose.ts';
import { type Content, code, facts, Html, html, joined, sourceOf, tag } from './html.ts';
import { parameterLink, parameterLinks, typeLink } from './links.ts';
import { sentence } from './sentence.ts';

const MOST_NAMES = 8;

const WILDCARD_SOURCES = {
  attribute: 'as the command declares',
  help: 'according to help',
  convention: 'by convention; the command does not say',
};

const capitalised = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

function setsInWords(command: CommandEntry, sets: string[]): string {
  const own = new Set(sets);
  const others = command.parameterSets.map(({ name }) => name).filter((name) => !own.has(name));
  if (sets.length <= MOST_NAMES || others.length >= sets.length) return series(sets.map(setLabel), 'and');
  return `every set but ${series(others.map(setLabel), 'and')}`;
}

function behaviour(command: CommandEntry, parameter: Parameter): Content {
  const groups = behaviourBySet(parameter);
  const isEverywhere = groups.length === 1 && parameter.sets.length >= command.parameterSets.length;
  const lines = groups.map(({ sets, words: [need = '', ...rest], membership }) => {
    const first = isEverywhere ? capitalised(need) : need;
    const words = joined([membership.mandatory ? html`<b>${first}</b>` : first, ...rest]);
    return isEverywhere ? html`${words}.` : html`In ${setsInWords(command, sets)}: ${words}.`;
  });
  return html`<p class="note">${joined(lines, html`<br>`)}</p>`;
}

function exclusions(command: CommandEntry, parameter: Parameter): Content {
  const excluded = new Set(excludedBy(command, parameter));
  if (excluded.size === 0) return false;
  const allowed = command.parameters.filter((other) => other !== parameter && !excluded.has(other));
  if (excluded.size <= MOST_NAMES || allowed.length * 2 > excluded.size) return parameterLinks([...excluded]);
  return allowed.length === 0 ? 'Any other parameter' : html`Any parameter but ${parameterLinks(allowed)}`;
}

export function valueFacts(parameter: Parameter): [string, Content] {
  const { label, values } = listedValues(parameter);
  const notes = valueNotes(parameter).map((note) => html`<div>${sentence(note)}</div>`);
  const list =
    values.length > 0 &&
    html`<span class="values">${joined(
      values.map((value) => code(value || "''")),
      ' ',
    )}</span>`;
  return [label, [list, notes]];
}

export const rulesInWords = ({ rules }: Parameter): Content => joined(rules.map(ruleWords).map(sentence), html`<br>`);

function wildcards({ wildcards: takes, wildcardsSource = 'attribute' }: Parameter): Content {
  if (takes === undefined) return false;
  return `${takes ? (wildcardsSource === 'convention' ? 'Likely' : 'Yes') : 'No'}, ${WILDCARD_SOURCES[wildcardsSource]}`;
}

function origin({ dynamic, providers }: Parameter): Content {
  if (providers.length === 0) return dynamic && 'Added when the command runs, so other arguments may change it.';
  return `Only in the ${series(providers, 'and')} provider${providers.length > 1 ? 's' : ''}.`;
}

function defaultValue({ default: text, defaultSource }: Parameter): Content {
  if (text === undefined) return false;
  if (defaultSource === 'attribute') return text;
  return defaultSource === 'help' ? html`${text} <span class="muted">(according to help)</span>` : code(text);
}

export function parameterHeading(parameter: Parameter): Content {
  const { hidden, obsolete, dynamic } = parameter;
  const marks = [dynamic && tag('dynamic'), hidden && tag('hidden'), obsolete && tag('obsolete', 'caution')];
  return html`${parameterLink(parameter)} <small>${typeLink(parameter)}</small>${marks}`;
}

export function parameterDetails(command: CommandEntry, parameter: Parameter, page: PageContext): Content {
  const { name, description, helpMessage, aliases, values, suggestions } = parameter;
  const plain = description === helpMessage || description === '';
  const standIn = plain && (helpMessage || describeAddedParameter(command, name));
  const rows = sourceOf(
    facts([
      ['Obsolete', parameter.obsoleteMessage],
      ['Hidden', parameter.hidden && 'Tab completion does not offer it.'],
      valueFacts(parameter),
      ['Suggested values', values.length > 0 && joined(suggestions.map(code))],
      ['Rules', rulesInWords(parameter)],
      ['Default', defaultValue(parameter)],
      ['Aliases', joined(aliases.map((alias) => code(`-${alias}`)))],
      ['Wildcards', wildcards(parameter)],
      ['Conversion', parameter.transformed && 'The command converts the argument, so other types may work too.'],
      ['Prompt', !plain && helpMessage],
      ['Dynamic', origin(parameter)],
      ['Cannot be used with', exclusions(command, parameter)],
    ]),
  );
  return [
    plain ? standIn && html`<p>${standIn}</p>` : new Html(renderProse(description, command.helpFormat, page, 4).html),
    behaviour(command, parameter),
    rows && html`<dl>${new Html(rows)}</dl>`,
  ];
}
