import type { TypeNote } from '../../../core/model/help.ts';
import { isBlank, linesOf } from '../../../core/prose/text-lines.ts';
import { textOf } from '../comments/comment-sections.ts';

const NAME = /[A-Za-z_][\w+#/]*(?:\.[A-Za-z_][\w+#/]*)*(?:`\d)?(?:\[[\w.,[\] ]{0,200}\]|<[\w., ]{1,200}>)?/.source;
const TYPE = new RegExp(`^(?:[-*] )?(?:\\[(${NAME})\\]|\`\\[?(${NAME})\\]?\`|(${NAME}))`);
const SEPARATOR = /^(?:[.:;,]?$|[.:;,]\s+|\s+[-–—:]\s+)/;
const ANOTHER = /^(?:,\s*(?:or\s+)?|\s+(?:or|and|\|)\s+)/;

/** Generic types come with their assemblies from PlatyPS: ``List`1[[System.String, mscorlib, Version=…]]``. */
const withoutAssemblies = (text: string): string =>
  text.replace(/\[([\w.+]+(?:\[\])?), [\w.]+, Version=[^\]]*\]/g, '$1').replace(/(?<=\w)`\d(?=\[)/g, '');

/** The types with which a line starts, and the rest of it. Only a `sure` place takes a plain word for a type. */
function typesAtStart(line: string, sure: boolean): { types: string[]; rest: string } | undefined {
  const types: string[] = [];
  let marked = false;
  let rest = line;
  for (let found = TYPE.exec(rest); found; found = TYPE.exec(rest)) {
    const type = (found[1] ?? found[2] ?? found[3]) as string;
    const isMarked = !found[3] || /\w\w\.\p{Lu}|\[/u.test(type);
    const after = rest.slice(found[0].length);
    const another = ANOTHER.exec(after)?.[0];
    if (types.length > 0 && !isMarked && !another && !SEPARATOR.test(after)) break;
    marked ||= isMarked && types.length === 0;
    types.push(type);
    if (!another) {
      const separator = SEPARATOR.exec(after)?.[0] ?? (isMarked ? /^\s+/.exec(after)?.[0] : undefined);
      return separator !== undefined && (marked || sure) ? { types, rest: after.slice(separator.length) } : undefined;
    }
    rest = after.slice(another.length);
  }
  const [first] = types;
  const isOne = first && (marked || /^none$/i.test(first));
  return isOne ? { types: [first], rest: line.replace(TYPE, '').replace(/^[,\s]+/, '') } : undefined;
}

/** The text under .INPUTS or .OUTPUTS: types, each with what follows it as its description. */
export function readTypeNotes(text: string): TypeNote[] {
  const notes: { type: string; lead: string; lines: string[] }[] = [];
  const lines = linesOf(withoutAssemblies(text));
  for (const [at, line] of lines.entries()) {
    const current = notes.at(-1);
    const startsAnew = !current || isBlank(lines[at - 1]);
    const followsBareType = current && !current.lead && current.lines.length === 0;
    // A type at the start of a wrapped line is part of the sentence.
    const mayStart =
      startsAnew || followsBareType || /[.!]$/.test(lines[at - 1] ?? '') || TYPE.test(lines[at - 1] ?? '');
    const sure = !current || ((startsAnew || followsBareType === true) && /^[A-Z]\w*$/.test(line));
    const found = mayStart ? typesAtStart(line, sure) : undefined;
    const describesCurrent = followsBareType && !startsAnew && /^\p{Ll}/u.test(found?.rest ?? '');
    if (found && !describesCurrent) {
      for (const type of found.types) notes.push({ type, lead: '', lines: [] });
      (notes.at(-1) as { lead: string }).lead = found.rest;
    } else if (current) current.lines.push(line);
    else if (!isBlank(line)) notes.push({ type: '', lead: line, lines: [] });
  }
  return notes.map(({ type, lead, lines: rest }) => ({
    type,
    description: [lead, textOf(rest)].filter(Boolean).join(isBlank(rest[0]) ? '\n\n' : '\n'),
  }));
}

/** What a help file has in the place for a type's name, which may be several types, or a sentence. */
export function typeNotesOf(
  heading: string,
  description: string,
  asProse = (text: string): string => text,
): TypeNote[] {
  const read = readTypeNotes(heading);
  const isLabel = read.length === 1 && !read[0]?.type && heading.length < 80 && !/\.$|\n/.test(heading);
  const notes = isLabel ? [{ type: heading, description: '' }] : read;
  for (const note of notes) note.description = asProse(note.description);
  const last = notes.at(-1);
  if (last) last.description = [last.description, description].filter(Boolean).join('\n\n');
  return last || !description ? notes : [{ type: '', description }];
}
