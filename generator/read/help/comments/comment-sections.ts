import { closest, distance } from 'fastest-levenshtein';
import { indentOf, isBlank, unindent, withoutBlankEnds } from '../../../core/prose/text-lines.ts';

export interface Section {
  keyword: string;
  argument: string;
  lines: string[];
}

export interface HelpComment {
  sections: Section[];
  /** Why PowerShell would take the whole comment for no help. */
  fault?: string;
}

const WITH_ARGUMENT = [
  'PARAMETER',
  'FORWARDHELPTARGETNAME',
  'FORWARDHELPCATEGORY',
  'REMOTEHELPRUNSPACE',
  'EXTERNALHELP',
];
const MAIN = ['SYNOPSIS', 'DESCRIPTION', 'EXAMPLE'];
const KEYWORDS = [
  ...WITH_ARGUMENT,
  ...MAIN,
  'NOTES',
  'LINK',
  'INPUTS',
  'OUTPUTS',
  'COMPONENT',
  'ROLE',
  'FUNCTIONALITY',
];
// The keywords that tell a faulty help comment from a comment that is something else.
const TELLING = new Set([...MAIN, 'PARAMETER', 'EXTERNALHELP', 'FORWARDHELPTARGETNAME']);
const DIRECTIVE = /^\s*\.(\w+)(:?)(?:\s+(\S.*))?$/;

/** Takes off as much indentation as the first line has, as PowerShell does. */
export function textOf(lines: string[]): string {
  const filled = withoutBlankEnds(lines);
  return unindent(filled, indentOf(filled[0] ?? '')).join('\n');
}

/** The section that a keyword unknown to PowerShell starts; none for a line such as ".NET is needed". */
function sectionOfUnknown(word: string, argument: string): Section | undefined {
  const upper = word.toUpperCase();
  const meant = closest(upper, KEYWORDS);
  if (upper.length > 3 && distance(upper, meant) <= (meant.length > 5 ? 2 : 1)) {
    return { keyword: meant, argument, lines: [] };
  }
  if (upper === 'NET' || word === word.toLowerCase() || (argument && word !== upper)) return undefined;
  return { keyword: 'OTHER', argument: `${word}: ${argument}`.trim(), lines: [] };
}

function faultOf(word: string, argument: string): string | undefined {
  const keyword = word.toUpperCase();
  if (!KEYWORDS.includes(keyword)) return `the unknown keyword .${word}`;
  if (WITH_ARGUMENT.includes(keyword)) return argument ? undefined : `.${word} without a value on its line`;
  return argument ? `text on the line of .${word}` : undefined;
}

/** A comment cut at its keywords; undefined if it is not meant as help. */
export function readHelpComment(lines: string[]): HelpComment | undefined {
  const sections: Section[] = [];
  let fault: string | undefined;
  for (const line of lines) {
    const [, word, colon, argument = ''] = DIRECTIVE.exec(line) ?? [];
    const keyword = word?.toUpperCase() ?? '';
    const isKnown = KEYWORDS.includes(keyword);
    const current = sections.at(-1);
    let section: Section | undefined;
    // With a colon it is no keyword to PowerShell: in a section, that is text, and before any, a fault.
    if (word && (!colon || (isKnown && (fault || !current)))) {
      fault ??= colon ? `the colon after .${word}` : faultOf(word, argument);
      section = isKnown ? { keyword, argument, lines: [] } : sectionOfUnknown(word, argument);
    }
    if (section) sections.push(section);
    else if (current) current.lines.push(line);
    else if (/^\s*PSScriptInfo/.test(line)) return undefined;
    else if (!isBlank(line)) fault ??= 'the text above its first keyword';
  }
  const isHelp = fault ? sections.some(({ keyword }) => TELLING.has(keyword)) : sections.length > 0;
  return isHelp ? { sections, fault } : undefined;
}
