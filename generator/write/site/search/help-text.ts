import { acceptedValues } from '../../../core/binding/rules.ts';
import type { CommandEntry, Entry } from '../../../core/model/entry.ts';
import { namesUsedBy } from '../../../core/model/script.ts';
import { plainWords } from '../../../core/prose/tree.ts';
import { indexable, parameterMark } from '../../../core/query/excerpt.ts';

const LONGEST_TEXT = 500_000;

function commandText(command: CommandEntry, prose: (text: string) => string): string[] {
  return [
    prose(command.synopsis),
    prose(command.preamble),
    prose(command.body),
    ...command.examples.flatMap(({ title, parts }) => [
      title,
      ...parts.map(({ kind, text }) => (kind === 'prose' ? prose(text) : text)),
    ]),
    ...[...command.inputs, ...command.outputs].flatMap(({ type, description }) => [type, prose(description)]),
    prose(command.notes),
    ...command.keywords,
    ...namesUsedBy(command.script),
    // Parameters come last, so that all text after a parameter's mark belongs to that parameter.
    ...command.parameters.flatMap((parameter) => [
      parameterMark(parameter.name),
      parameter.description === parameter.helpMessage ? parameter.description : prose(parameter.description),
      [...acceptedValues(parameter), ...parameter.suggestions].join(', '),
    ]),
  ];
}

function textsOf(entry: Entry): string[] {
  const prose = (text: string): string => text && plainWords(text, entry.helpFormat);
  switch (entry.kind) {
    case 'module':
      return [entry.description, prose(entry.body), ...entry.tags];
    case 'topic':
    case 'guide':
      return [prose(entry.synopsis), prose(entry.body)];
    case 'type': {
      const members = entry.members.flatMap(({ hidden, name, description }) => (hidden ? [] : [name, description]));
      return [entry.synopsis, entry.body, ...members].map(prose);
    }
    default:
      return commandText(entry, prose);
  }
}

/** The words by which full-text search finds a page. */
export const helpTextOf = (entry: Entry): string => indexable(textsOf(entry).join(' ').slice(0, LONGEST_TEXT));
