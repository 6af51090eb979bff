import { ruleWords } from '../../core/binding/rules.ts';
import { fold } from '../../core/model/names.ts';
import type { TypeEntry } from '../../core/model/type-entry.ts';
import { capitalised, sentenceText } from '../../core/model/wording.ts';
import { asLine, lineText } from '../../core/prose/tree.ts';
import type { TypeView } from '../../views/type.ts';
import { paragraph } from './prose.ts';
import type { Terminal } from './table.ts';
import { formatTable, styled } from './table.ts';
import { plainLine } from './text.ts';

/** Formats a type for `show`. */
export function formatType(
  view: Pick<TypeView, 'name' | 'byline' | 'synopsis' | 'note' | 'sections'>,
  terminal: Terminal,
): string {
  const [place = '', ...traits] = view.byline.map(sentenceText);
  const title = `${styled('bold', plainLine(view.name), terminal)} (${plainLine(place.replace(/^\p{Lu}(?!\p{Lu})/u, fold))})\n`;
  const about = [lineText(view.synopsis), traits.join('. '), sentenceText(view.note)];
  const tables = view.sections.map(({ text, heading, members }) => {
    const rows = members.map(({ name, type, tags, description, facts }) => [
      sentenceText(name),
      sentenceText(type),
      [...tags.map((mark) => `${capitalised(mark.text)}.`), lineText(asLine(description)), ...facts.map(sentenceText)]
        .filter(Boolean)
        .join(' '),
    ]);
    // Drop empty columns, but keep the second column if the third needs to stay in its place.
    const columns = [text, heading, 'Notes'].filter(
      (_, index) => rows.some((row) => row[index]) || (index === 1 && rows.some((row) => row[2])),
    );
    return formatTable(
      columns,
      rows.map((row) => row.slice(0, columns.length)),
      terminal,
    );
  });
  return [
    title +
      about
        .filter(Boolean)
        .map((text) => paragraph(text, terminal))
        .join(''),
    ...tables,
  ].join('\n');
}

/** The JSON of `show` for a type: a flat object for each member. */
export const memberRecords = ({ module, name: type, form, members }: TypeEntry): object[] =>
  members.map(({ name, kind, type: memberType, parameters, rules, ...facts }) => ({
    module,
    command: '',
    type,
    form,
    member: name,
    kind,
    memberType,
    parameters: parameters.map((parameter) => `${parameter.type} ${parameter.name}`.trim()),
    rules: rules.map((rule) => sentenceText(ruleWords(rule))),
    ...facts,
  }));
