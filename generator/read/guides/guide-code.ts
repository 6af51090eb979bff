import type { Nodes } from 'mdast';
import type { GuideCall } from '../../core/model/guide.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import { tokenize } from '../../core/powershell/lexer.ts';
import { functionsDefinedIn, verbNounsIn } from '../../core/powershell/syntax.ts';
import { partsOfFence } from '../../core/prose/example-parts.ts';
import { type CodeBlock, type RawCall, whyNotParsed } from '../pwsh/calls.ts';
import type { ReferencePages } from './reference-pages.ts';
import { SourceLines } from './source-lines.ts';

// A token that may name a command: `Get-Item`, `Module\Get-Item` or `git`.
const COMMAND_NAME = /^\p{L}[\p{L}\p{N}_.\\-]*$/u;
const LONGEST_VALUE = 100;

/**
 * The PowerShell code blocks of a guide, without prompts and output. A block whose fence says `nocheck` is left out.
 */
export function codeBlocksIn(nodes: Nodes[]): CodeBlock[] {
  return nodes
    .flatMap((node) =>
      node.type === 'code' && !/\bnocheck\b/.test(node.meta ?? '')
        ? partsOfFence(node.value, node.lang ?? '', 'output')
        : [],
    )
    .filter(({ kind, language, text }) => kind === 'code' && !language && !whyNotParsed(text))
    .map(({ text: code }) => {
      const words = Array.from(tokenize(code), ({ text }) => text);
      return { code, names: [...new Set(words.filter((word) => COMMAND_NAME.test(word)))] };
    })
    .filter(({ names }) => names.length > 0);
}

/**
 * A guide's calls with their lines in its `source`. `parsed` holds the calls of each block. Calls of the guide's own
 * functions are left out.
 */
export function guideCallsOf(
  source: string,
  blocks: CodeBlock[],
  parsed: RawCall[][],
  pages: ReferencePages,
): GuideCall[] {
  const ownFunctions = new Set(blocks.flatMap(({ code }) => functionsDefinedIn(code)));
  const lines = new SourceLines(source);
  return blocks.flatMap(({ code }, index) => {
    const codeLines = code.split('\n').map((codeLine) => codeLine.trim());
    // Every line of the block is searched for, so that the search moves past the same call in the prose above the
    // block.
    const lineNumbers = codeLines.map((codeLine) => (codeLine ? lines.find(`${codeLine}\n`, codeLine) : 0));
    return (parsed[index] ?? [])
      .filter(
        ({ name, elements }) =>
          !ownFunctions.has(fold(name)) && (elements.length > 0 || name.includes('-') || pages.moduleOf(name)),
      )
      .map(({ name, line, splatted, elements }) => ({
        line: lineNumbers[line - 1] || 1,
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
    const isCapitalisedWord = node.type === 'inlineCode' && /^\p{Lu}\w*$/u.test(node.value);
    return isCapitalisedWord ? node.value : verbNounsIn(node.value);
  });
  const called = calls.map(({ command }) => command).filter((name) => !name.includes('-'));
  return [...Map.groupBy([...named, ...called], fold)]
    .filter(([name]) => pages.arePartial || pages.moduleOf(name))
    .sort(([a, mentionsOfA], [b, mentionsOfB]) => mentionsOfB.length - mentionsOfA.length || compareNames(a, b))
    .map(([name]) => name);
}
