import { cellsOf } from '../../core/binding/parameter-table.ts';
import { setLabel } from '../../core/binding/set-choice.ts';
import { behaviourBySet } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { Example, HelpFormat, HelpLink, TypeNote } from '../../core/model/help.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { mergeTypes } from '../../core/model/type-notes.ts';
import { SITE_PAGES, twinUrl } from '../../core/model/urls.ts';
import { listedValues, ruleWords, valueNotes } from '../../views/rules.ts';
import {
  blocks,
  bullets,
  code,
  codeBlock,
  codeList,
  documentOf,
  fact,
  link,
  prose,
  section,
  sentence,
  webLink,
  words,
} from './markdown.ts';

/** The address of a sibling page's twin. */
export type FindTwin = (name: string) => string | undefined;

function behaviourOf(parameter: Parameter, setCount: number): string[] {
  return behaviourBySet(parameter).map(({ sets, words: traits }) =>
    sets.length < setCount
      ? `In ${sets.map((set) => words(setLabel(set))).join(', ')}: ${traits.join(', ')}`
      : traits.join(', ').replace(/^./, (first) => first.toUpperCase()),
  );
}

/** `setCount` is the number of its command's sets. */
export function parameterTwin(parameter: Parameter, format: HelpFormat, setCount: number): string {
  const { name, type, description, helpMessage, providers } = parameter;
  const { label, values } = listedValues(parameter);
  return blocks([
    `### -${words(name)} ${code(type)}`,
    prose(description, description === helpMessage ? 'text' : format),
    bullets([
      ...behaviourOf(parameter, setCount),
      fact('Aliases', codeList(parameter.aliases)),
      fact('Default', parameter.default !== undefined && code(parameter.default)),
      fact(label, codeList(values)),
      ...[...valueNotes(parameter), ...parameter.rules.map(ruleWords)].map(sentence),
      fact('Wildcards', cellsOf(parameter, []).wildcards),
      parameter.dynamic && 'Dynamic',
      fact('Only with the providers', words(providers.join(', '))),
      parameter.hidden && 'Hidden',
      parameter.obsolete && (fact('Obsolete', words(parameter.obsoleteMessage)) || 'Obsolete'),
    ]),
  ]);
}

function syntaxOf({ parameterSets }: CommandEntry): string {
  const lines = parameterSets.map((set) => {
    const name = setLabel(set.name).replace(/\s+/g, ' ');
    return parameterSets.length > 1 ? `# ${name}${set.default ? ' (default)' : ''}\n${set.syntax}` : set.syntax;
  });
  return lines.length > 0 ? codeBlock(lines.join('\n\n'), 'powershell') : '';
}

const exampleTwin = ({ title, parts }: Example, index: number, format: HelpFormat): string =>
  blocks([
    `### Example ${index + 1}${title && `: ${words(title)}`}`,
    ...parts.map(({ kind, text, language }) =>
      kind === 'prose' ? prose(text, format) : codeBlock(text, kind === 'code' ? (language ?? 'powershell') : 'text'),
    ),
  ]);

const typeNotes = (notes: TypeNote[], format: HelpFormat): string[] =>
  notes.flatMap(({ type, description }) => [type && `### ${code(type)}`, prose(description, format)]);

function relatedLink({ target, label }: HelpLink, findTwin: FindTwin): string {
  const twin = findTwin(target);
  return twin ? link(label || target, twin) : webLink(label === target ? '' : label, target);
}

export function commandTwin(entry: CommandEntry, findTwin: FindTwin): string {
  const format = entry.helpFormat;
  const common = link('common parameters', `../../${twinUrl(SITE_PAGES.commonParameters)}`);
  return documentOf(entry.name, [
    entry.helpSource ? prose(entry.synopsis, format) : 'This command has no help.',
    bullets([
      `A ${entry.kind} of ${link(entry.module, 'index.md')}`,
      fact('Aliases', codeList(entry.aliases)),
      fact('Impact', entry.shouldProcess && entry.confirmImpact),
      fact('Hidden by an alias of the same name, which runs', entry.hiddenByAlias && code(entry.hiddenByAlias)),
      fact('Read from its source', entry.readFromSource && words(entry.readFromSource)),
      fact('Online help', entry.helpUri && webLink('', entry.helpUri)),
    ]),
    section('Syntax', [syntaxOf(entry)]),
    section('Description', [prose(entry.body, format)]),
    section('Parameters', [
      entry.advanced && `It takes the ${common}.`,
      entry.dynamicParameters && 'Other arguments may bring other parameters.',
      ...entry.parameters.map((parameter) => parameterTwin(parameter, format, entry.parameterSets.length)),
    ]),
    section(
      'Examples',
      entry.examples.map((example, index) => exampleTwin(example, index, format)),
    ),
    section('Inputs', typeNotes(entry.inputs, format)),
    section('Outputs', typeNotes(mergeTypes(entry.outputs, entry.outputTypes), format)),
    section('Notes', [prose(entry.notes, format)]),
    section('Related', [bullets(entry.links.map((related) => relatedLink(related, findTwin)))]),
  ]);
}
