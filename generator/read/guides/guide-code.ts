import type { Nodes } from 'mdast';
import type { GuideCall } from '../../core/model/guide.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import { lexemesOf } from '../../core/powershell/powershell-text.ts';
import { partsOfFence } from '../../core/prose/example-parts.ts';
import { functionsDefinedIn, inertCode } from '../pwsh/example-calls.ts';
import type { ExampleScript, RawCall } from '../pwsh/example-parser.ts';
import type { ReferencePages } from './reference-pages.ts';
import { SourceLines } from './source-lines.ts';

const WORD = /^\p{L}[\p{L}\p{N}_.\\-]*$/u;
const VERB_NOUN = /(?<![\p{L}\p{N}_$/.@-])\p{L}+(?:-[\p{L}\p{N}_]+)+(?![\p{L}\p{N}_\\/-]|\.\w)/gu;
const LONGEST_VALUE = 100;

/** The PowerShell code blocks of a guide, without prompts and output. A block whose fence says `nocheck` is left out. */
export function scriptsIn(nodes: Nodes[]): ExampleScript[] {
  return nodes
    .flatMap((node) =>
      node.type === 'code' && !/\bnocheck\b/.test(node.meta ?? '')
        ? partsOfFence(node.value, node.lang ?? '', 'output')
        : [],
    )
    .flatMap(({ kind, language, text }) => (kind === 'code' && !language ? (inertCode(text) ?? []) : []))
    .map((code) => ({
      code,
      names: [...new Set(Array.from(lexemesOf(code), ([word]) => word).filter((word) => WORD.test(word)))],
    }))
    .filter(({ names }) => names.length > 0);
}

/** `parsed` holds the calls of each of `scripts`. Those of the guide's own functions are left out. */
export function callsIn(
  source: string,
  scripts: ExampleScript[],
  parsed: RawCall[][],
  pages: ReferencePages,
): GuideCall[] {
  const own = new Set(scripts.flatMap(({ code }) => functionsDefinedIn(code)));
  const lines = new SourceLines(source);
  return scripts.flatMap(({ code }, index) => {
    const rows = code.split('\n').map((row) => row.trim());
    // Every line is looked for, so that the same call in the prose before a block is passed by.
    const numbers = rows.map((row) => (row ? lines.find(`${row}\n`, row) : 0));
    return (parsed[index] ?? [])
      .filter(
        ({ name, elements }) =>
          !own.has(fold(name)) && (elements.length > 0 || name.includes('-') || pages.moduleOf(name)),
      )
      .map(({ name, line, splatted, elements }) => ({
        line: numbers[line - 1] || 1,
        command: name,
        splatted,
        elements: elements.map(({ parameter, values }) => ({
          parameter,
          values: values?.filter((value) => value.length <= LONGEST_VALUE && !value.includes('\n')),
        })),
      }));
  });
}

/** The commands that a guide names or calls, folded, the most frequent first. */
export function mentionsIn(nodes: Nodes[], calls: GuideCall[], pages: ReferencePages): string[] {
  const named = nodes.flatMap((node) => {
    if (node.type !== 'text' && node.type !== 'inlineCode' && node.type !== 'code') return [];
    return node.type === 'inlineCode' && /^\p{Lu}\w*$/u.test(node.value)
      ? node.value
      : (node.value.match(VERB_NOUN) ?? []);
  });
  const called = calls.map(({ command }) => command).filter((name) => !name.includes('-'));
  return [...Map.groupBy([...named, ...called], fold)]
    .filter(([name]) => pages.arePartial || pages.moduleOf(name))
    .sort(([a, some], [b, others]) => others.length - some.length || compareNames(a, b))
    .map(([name]) => name);
}
