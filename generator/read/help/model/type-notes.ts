import type { TypeNote } from '../../../core/model/help.ts';
import { withoutAssemblies } from '../../../core/model/type-name.ts';
import { isBlank, linesOf } from '../../../core/prose/text-lines.ts';
import { sectionText } from './section-text.ts';

// `System.IO.FileInfo`, `string[]`, ``List`1[string]`` or `List<string>`.
const TYPE_NAME = /[A-Za-z_][\w+#/]*(?:\.[A-Za-z_][\w+#/]*)*(?:`\d)?(?:\[[\w.,[\] ]{0,200}\]|<[\w., ]{1,200}>)?/.source;
// A type at the start of a line or list item. The groups hold a name in brackets, in backticks, or bare.
const LEADING_TYPE = new RegExp(`^(?:[-*] )?(?:\\[(${TYPE_NAME})\\]|\`\\[?(${TYPE_NAME})\\]?\`|(${TYPE_NAME}))`);
// What follows the type in "String. The name", "String: the name", "String - the name" or "String".
const BEFORE_DESCRIPTION = /^(?:[.:;,]?$|[.:;,]\s+|\s+[-–—:]\s+)/;
// What stands between the types in "String, Int32 or Guid".
const BETWEEN_TYPES = /^(?:,\s*(?:or\s+)?|\s+(?:or|and|\|)\s+)/;
// The `1 in List`1[string].
const GENERIC_ARITY = /(?<=\w)`\d(?=\[)/g;
const LONGEST_LABEL = 79;

/**
 * The types with which a line starts, and the rest of the line. A plain word counts as a type only if `expectsType`.
 * A name in brackets or backticks, or with a namespace, always counts.
 */
function typesAtStart(line: string, expectsType: boolean): { types: string[]; rest: string } | undefined {
  const types: string[] = [];
  let startsWithClearType = false;
  let rest = line;
  for (let match = LEADING_TYPE.exec(rest); match; match = LEADING_TYPE.exec(rest)) {
    const [whole, inBrackets, inBackticks, bare] = match;
    const type = (inBrackets ?? inBackticks ?? bare) as string;
    const isClearType = !bare || /\w\w\.\p{Lu}|\[/u.test(type);
    const after = rest.slice(whole.length);
    const conjunction = BETWEEN_TYPES.exec(after)?.[0];
    if (types.length > 0 && !isClearType && !conjunction && !BEFORE_DESCRIPTION.test(after)) break;
    if (types.length === 0) startsWithClearType = isClearType;
    types.push(type);
    if (!conjunction) {
      const separator = BEFORE_DESCRIPTION.exec(after)?.[0] ?? (isClearType ? /^\s+/.exec(after)?.[0] : undefined);
      if (separator === undefined || !(startsWithClearType || expectsType)) return undefined;
      return { types, rest: after.slice(separator.length) };
    }
    rest = after.slice(conjunction.length);
  }
  // The list turned into a sentence, as in "None, unless you use PassThru", so only its first word can be a type.
  const [first] = types;
  if (!first || !(startsWithClearType || /^none$/i.test(first))) return undefined;
  return { types: [first], rest: line.replace(LEADING_TYPE, '').replace(/^[,\s]+/, '') };
}

/** Reads the text under .INPUTS or .OUTPUTS: types, each with the text that follows as its description. */
export function readTypeNotes(text: string): TypeNote[] {
  const notes: { type: string; restOfLine: string; linesBelow: string[] }[] = [];
  const lines = linesOf(withoutAssemblies(text).replace(GENERIC_ARITY, ''));
  for (const [index, line] of lines.entries()) {
    const current = notes.at(-1);
    const previousLine = lines[index - 1] ?? '';
    const startsParagraph = !current || isBlank(previousLine);
    const followsBareType = current !== undefined && !current.restOfLine && current.linesBelow.length === 0;
    // A type at the start of a wrapped line is part of the sentence.
    const mayStartNote =
      startsParagraph || followsBareType || /[.!]$/.test(previousLine) || LEADING_TYPE.test(previousLine);
    const expectsType = !current || ((startsParagraph || followsBareType) && /^[A-Z]\w*$/.test(line));
    const found = mayStartNote ? typesAtStart(line, expectsType) : undefined;
    const describesCurrent = followsBareType && !startsParagraph && /^\p{Ll}/u.test(found?.rest ?? '');
    if (found && !describesCurrent) {
      for (const [position, type] of found.types.entries()) {
        const isLast = position === found.types.length - 1;
        notes.push({ type, restOfLine: isLast ? found.rest : '', linesBelow: [] });
      }
    } else if (current) current.linesBelow.push(line);
    else if (!isBlank(line)) notes.push({ type: '', restOfLine: line, linesBelow: [] });
  }
  return notes.map(({ type, restOfLine, linesBelow }) => ({
    type,
    description: [restOfLine, sectionText(linesBelow)].filter(Boolean).join(isBlank(linesBelow[0]) ? '\n\n' : '\n'),
  }));
}

/**
 * Reads a type from MAML or Markdown. The `heading` should be a type's name, but may be several types or a sentence.
 */
export function typeNotesOf(
  heading: string,
  description: string,
  asProse = (text: string): string => text,
): TypeNote[] {
  const parsed = readTypeNotes(heading);
  const isLabel = parsed.length === 1 && !parsed[0]?.type && heading.length <= LONGEST_LABEL && !/\.$|\n/.test(heading);
  const notes = isLabel ? [{ type: heading, description: '' }] : parsed;
  for (const note of notes) note.description = asProse(note.description);
  const last = notes.at(-1);
  if (last) last.description = [last.description, description].filter(Boolean).join('\n\n');
  return last || !description ? notes : [{ type: '', description }];
}
