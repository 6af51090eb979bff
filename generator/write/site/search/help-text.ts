import { acceptedValues } from '../../../core/binding/rules.ts';
import type { CommandEntry, Entry } from '../../../core/model/entry.ts';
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
    // Last, so that whatever follows a parameter's mark is that parameter's.
    ...command.parameters.flatMap((one) => [
      parameterMark(one.name),
      one.description === one.helpMessage ? one.description : prose(one.description),
      [...acceptedValues(one), ...one.suggestions].join(', '),
    ]),
  ];
}

/** The words by which full-text search finds a page. */
export function helpTextOf(entry: Entry): string {
  const prose = (text: string): string => text && plainWords(text, entry.helpFormat);
  const parts =
    entry.kind === 'module'
      ? [entry.description, prose(entry.body), ...entry.tags]
      : entry.kind === 'topic' || entry.kind === 'guide'
        ? [prose(entry.synopsis), prose(entry.body)]
        : entry.kind === 'type'
          ? [
              entry.synopsis,
              entry.body,
              ...entry.members.flatMap((one) => (one.hidden ? [] : [one.name, one.description])),
            ].map(prose)
          : commandText(entry, prose);
  return indexable(parts.join(' ').slice(0, LONGEST_TEXT));
}
