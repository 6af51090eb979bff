import { fold, sameName } from '../../core/model/names.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import type { Draft } from './draft.ts';
import { draftOf } from './draft.ts';

// A string, a `//` comment, a `/* */` comment, a word, or any other character.
const MOF_LEXEME = /"(?:[^"\\]|\\.)*"|\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)|\w+|\S/g;

/** The qualifiers of `[Key, Description("a" "b")]` by folded name, each with its strings. Adjacent strings are joined. */
function qualifiersIn(lexemes: string[]): Map<string, string[]> {
  const qualifiers = new Map<string, string[]>();
  let strings: string[] = [];
  for (const [index, lexeme] of lexemes.entries()) {
    if (lexeme.startsWith('"')) {
      const text = lexeme.slice(1, -1).replace(/\\(.)/g, (_, escaped) => (escaped === 'n' ? '\n' : escaped));
      const continued = lexemes[index - 1]?.startsWith('"') ? strings.pop() : '';
      strings.push(continued + text);
    } else if (/^\w/.test(lexeme)) {
      strings = [];
      qualifiers.set(fold(lexeme), strings);
    }
  }
  return qualifiers;
}

function mofProperty(lexemes: string[]): Member[] {
  const end = lexemes[0] === '[' ? lexemes.indexOf(']') + 1 : 0;
  const qualifiers = qualifiersIn(lexemes.slice(0, end));
  const [type, name, bracket] = lexemes.slice(end);
  if (!type || !name) return [];
  const embedded = qualifiers.get('embeddedinstance')?.[0]?.replace(/^MSFT_Credential$/i, 'pscredential');
  return [
    memberOf({
      kind: 'property',
      name,
      type: (embedded ?? fold(type)) + (bracket === '[' ? '[]' : ''),
      description: qualifiers.get('description')?.[0],
      values: qualifiers.get('valuemap'),
      key: qualifiers.has('key'),
      mandatory: qualifiers.has('required'),
      readOnly: qualifiers.has('read') && !['write', 'key', 'required'].some((qualifier) => qualifiers.has(qualifier)),
    }),
  ];
}

/** The DSC resource of a schema.mof file, and the classes that it embeds. */
export function mofDrafts(text: string, file: string): Draft[] {
  const drafts: Draft[] = [];
  let currentClass: Draft | undefined;
  let statement: string[] = [];
  let bracketDepth = 0;
  for (const [lexeme] of text.matchAll(MOF_LEXEME)) {
    if (/^\/[/*]/.test(lexeme)) continue;
    if (lexeme === '[') bracketDepth++;
    if (lexeme === ']') bracketDepth--;
    if (bracketDepth > 0 || !'{};'.includes(lexeme)) {
      statement.push(lexeme);
      continue;
    }
    const index = statement.findLastIndex((word) => sameName(word, 'class'));
    if (lexeme === '{' && index >= 0) {
      const qualifiers = qualifiersIn(statement.slice(0, index));
      const form = statement.some((word) => sameName(word, 'OMI_BaseResource')) ? 'resource' : 'class';
      const name = (form === 'resource' && qualifiers.get('friendlyname')?.[0]) || statement[index + 1];
      currentClass = name
        ? draftOf({ name, form, synopsis: qualifiers.get('description')?.[0], source: { file, line: 1 } })
        : undefined;
      if (currentClass) drafts.push(currentClass);
    } else if (lexeme === '}') currentClass = undefined;
    else currentClass?.members.push(...mofProperty(statement));
    statement = [];
  }
  return drafts;
}
