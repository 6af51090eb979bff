import { fold, sameName } from '../../core/model/names.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import type { TypeDraft } from './type-draft.ts';
import { draftOf } from './type-draft.ts';

// A string, a `//` comment, a `/* */` comment, a word, or any other character.
const MOF_TOKEN = /"(?:[^"\\]|\\.)*"|\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)|\w+|\S/g;

/**
 * The qualifiers of `[Key, Description("a" "b")]` by folded name, each with its strings. Adjacent strings are joined.
 */
function qualifiersIn(tokens: string[]): Map<string, string[]> {
  const qualifiers = new Map<string, string[]>();
  let strings: string[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.startsWith('"')) {
      const text = token.slice(1, -1).replace(/\\(.)/g, (_, escaped) => (escaped === 'n' ? '\n' : escaped));
      const continued = tokens[index - 1]?.startsWith('"') ? strings.pop() : '';
      strings.push(continued + text);
    } else if (/^\w/.test(token)) {
      strings = [];
      qualifiers.set(fold(token), strings);
    }
  }
  return qualifiers;
}

function mofProperty(tokens: string[]): Member[] {
  const end = tokens[0] === '[' ? tokens.indexOf(']') + 1 : 0;
  const qualifiers = qualifiersIn(tokens.slice(0, end));
  const [type, name, bracket] = tokens.slice(end);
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
export function mofDrafts(text: string, file: string): TypeDraft[] {
  const drafts: TypeDraft[] = [];
  let currentClass: TypeDraft | undefined;
  let statement: string[] = [];
  let bracketDepth = 0;
  for (const [token] of text.matchAll(MOF_TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (token === '[') bracketDepth++;
    if (token === ']') bracketDepth--;
    if (bracketDepth > 0 || !'{};'.includes(token)) {
      statement.push(token);
      continue;
    }
    const index = statement.findLastIndex((word) => sameName(word, 'class'));
    if (token === '{' && index >= 0) {
      const qualifiers = qualifiersIn(statement.slice(0, index));
      const form = statement.some((word) => sameName(word, 'OMI_BaseResource')) ? 'resource' : 'class';
      const name = (form === 'resource' && qualifiers.get('friendlyname')?.[0]) || statement[index + 1];
      currentClass = name
        ? draftOf({ name, form, synopsis: qualifiers.get('description')?.[0], source: { file, line: 1 } })
        : undefined;
      if (currentClass) drafts.push(currentClass);
    } else if (token === '}') currentClass = undefined;
    else currentClass?.members.push(...mofProperty(statement));
    statement = [];
  }
  return drafts;
}
