import { escape as escapeHtml } from 'html-escaper';
import type { Code } from 'mdast';
import { isVerbNoun } from '../../generator/core/powershell/syntax.ts';
import { grammarOf } from './grammars.ts';

type Links = NonNullable<Code['data']>['links'];

// Tokenising takes more than linear time, so long lines and deep nesting stay plain. A time limit would make pages
// differ from run to run.
const LONGEST_LINE = 500;
const LONGEST_CODE = 50_000;
const DEEPEST_CODE = 64;

// The CSS class for each TextMate scope. A token gets the class of its innermost scope that matches. prose.css
// explains the class names.
const CLASSES: [scope: RegExp, name: string][] = [
  [/^(comment|keyword\.operator\.documentation)/, 'hc'],
  [/^(variable|support\.variable|support\.constant|constant\.language|storage\.modifier\.scope)/, 'hv'],
  [/^(support\.type\.property-name|entity\.name\.tag|entity\.other\.attribute-name)/, 'hp'],
  [/^(entity\.name\.(command|function)|support\.function\.builtin)(?!.*\.powershell$)/, 'hf'],
  [/^constant\.other\.option/, 'hp'],
  [/^string\.unquoted\.argument/, ''],
  [/^(string|markup\.inserted)/, 'hs'],
  [/^(constant\.numeric|markup\.deleted)/, 'hn'],
  [/^(keyword\.control|storage)/, 'hk'],
  [/^keyword\.(other|command|key)(?!.*\.(powershell|yaml|xml)$)/, 'hk'],
  [/^meta\.embedded/, ''],
];
const WORD = /[^\s(){}[\],;|=&]+/g;

const classOfScope = new Map<string, string | undefined>();

function classOf(scopes: string[]): string {
  for (const scope of scopes.toReversed()) {
    if (!classOfScope.has(scope)) classOfScope.set(scope, CLASSES.find(([pattern]) => pattern.test(scope))?.[1]);
    const name = classOfScope.get(scope);
    if (name !== undefined) return name;
  }
  return '';
}

/**
 * Corrects the grammar, which knows only approved verbs and no parameters, and finds keywords and numbers inside
 * paths.
 */
function classifyBareWords(line: string, classes: string[]): void {
  let previousEnd = 0;
  for (const { 0: word, index } of line.matchAll(WORD)) {
    const end = index + word.length;
    const wordClasses = classes.slice(index, end);
    const isCalled = previousEnd === 0 || /[|;({=&]\s*$/.test(line.slice(previousEnd, index));
    previousEnd = end;
    if (wordClasses.some((name) => name === 'hs' || name === 'hc' || name === 'hv')) continue;
    if (/^--?\p{L}/u.test(word)) {
      classes.fill('hp', index, end);
      continue;
    }
    if (isVerbNoun(word) && (isCalled || /-\p{Lu}/u.test(word))) classes.fill('hf', index, end);
    else if (!/^[-+]?[\d.]+[a-z]{0,2}$/i.test(word) && wordClasses.some((name) => name !== wordClasses[0]))
      classes.fill('', index, end);
  }
}

function lineAsHtml(line: string, classes: string[], links: Links, offset: number): string {
  let html = '';
  for (let start = 0, end = 0; start < line.length; start = end) {
    const name = classes[start];
    const link = links?.get(offset + start);
    end = start + (link?.length ?? 1);
    while (!link && end < line.length && classes[end] === name && !links?.has(offset + end)) end++;
    const text = escapeHtml(line.slice(start, end));
    if (link) html += `<a class="${text.startsWith('-') ? 'hp' : 'hf'}" href="${escapeHtml(link.href)}">${text}</a>`;
    else html += name ? `<span class="${name}">${text}</span>` : text;
  }
  return html;
}

/** Code as HTML for the inside of a `code` element: spans with short class names, which prose.css colours. */
export function highlight(code: string, language = 'powershell', links?: Links): string {
  const grammar = code.length <= LONGEST_CODE ? grammarOf(language) : undefined;
  if (!grammar) return escapeHtml(code);
  let state: Parameters<typeof grammar.tokenizeLine>[1] = null;
  let next = 0;
  const lines = code.split('\n').map((line) => {
    const offset = next;
    next += line.length + 1;
    if (line.length > LONGEST_LINE || (state?.depth ?? 0) > DEEPEST_CODE) return escapeHtml(line);
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const classes = new Array<string>(line.length).fill('');
    for (const { startIndex, endIndex, scopes } of tokens) classes.fill(classOf(scopes), startIndex, endIndex);
    if (language === 'powershell') classifyBareWords(line, classes);
    return lineAsHtml(line, classes, links, offset);
  });
  return lines.join('\n');
}
