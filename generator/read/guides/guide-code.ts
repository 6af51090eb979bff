import type { Code, Nodes } from 'mdast';
import type { GuideCall } from '../../core/model/guide.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import { tokenize } from '../../core/powershell/lexer.ts';
import { functionsDefinedIn, verbNounsIn } from '../../core/powershell/syntax.ts';
import { partsOfFence } from '../../core/prose/example-parts.ts';
import { lineOfCode } from '../markdown/nodes.ts';
import { type CodeBlock, type RawCall, whyNotParsed } from '../pwsh/calls.ts';
import type { ReferencePages } from './reference-pages.ts';

// A token that may name a command: `Get-Item`, `Module\Get-Item` or `git`.
const COMMAND_NAME = /^\p{L}[\p{L}\p{N}_.\\-]*$/u;
const LONGEST_VALUE = 100;

export interface GuideCodeBlock extends CodeBlock {
  /** For each line of the code, its line in the guide's file. */
  lines: number[];
}

function blocksOfFence(fence: Code): GuideCodeBlock[] {
  const written = fence.value.split('\n');
  let next = 0;
  // A part has lost its prompts, so each of its lines is looked for in the fence.
  function lineNumberOf(line: string): number {
    let index = next;
    while (index < written.length && !written[index]?.includes(line.trim())) index++;
    if (line.trim() && index < written.length) next = index + 1;
    return lineOfCode(fence, Math.max(next - 1, 0));
  }
  return partsOfFence(fence.value, fence.lang ?? '', 'output')
    .filter(({ kind, language, text }) => kind === 'code' && !language && !whyNotParsed(text))
    .map(({ text: code }) => {
      const words = Array.from(tokenize(code), ({ text }) => text);
      const names = [...new Set(words.filter((word) => COMMAND_NAME.test(word)))];
      return { code, names, lines: code.split('\n').map(lineNumberOf) };
    })
    .filter(({ names }) => names.length > 0);
}

/** A guide's PowerShell code blocks, without prompts and output. A block whose fence says `nocheck` is left out. */
export const codeBlocksIn = (nodes: Nodes[]): GuideCodeBlock[] =>
  nodes.flatMap((node) => (node.type === 'code' && !/\bnocheck\b/.test(node.meta ?? '') ? blocksOfFence(node) : []));

/** A guide's calls, without those of its own functions. `parsed` holds the calls of each block. */
export function guideCallsOf(blocks: GuideCodeBlock[], parsed: RawCall[][], pages: ReferencePages): GuideCall[] {
  const ownFunctions = new Set(blocks.flatMap(({ code }) => functionsDefinedIn(code)));
  return blocks.flatMap(({ lines }, index) => {
    return (parsed[index] ?? [])
      .filter(
        ({ name, elements }) =>
          !ownFunctions.has(fold(name)) && (elements.length > 0 || name.includes('-') || pages.moduleOf(name)),
      )
      .map(({ name, line, splatted, elements }) => ({
        line: lines[line - 1] ?? 1,
        command: name,
        splatted,
        elements: elements.map(({ parameter, values }) => ({
          parameter,
          values: values?.filter((value) => value.length <= LONGEST_VALUE && !value.includes('\n')),
        })),
      }));
  });
}

/** The words of a guide that may be names of commands. */
export function commandNamesIn(nodes: Nodes[]): string[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'text' && node.type !== 'inlineCode' && node.type !== 'code') return [];
    const isCapitalisedWord = node.type === 'inlineCode' && /^\p{Lu}\w*$/u.test(node.value);
    return isCapitalisedWord ? node.value : verbNounsIn(node.value);
  });
}

/** The commands that a guide names or calls, folded, the most frequent first. */
export function mentionsIn(named: string[], calls: GuideCall[], pages: ReferencePages): string[] {
  const called = calls.map(({ command }) => command).filter((name) => !name.includes('-'));
  return [...Map.groupBy([...named, ...called], fold)]
    .filter(([name]) => pages.arePartial || pages.moduleOf(name))
    .sort(([a, mentionsOfA], [b, mentionsOfB]) => mentionsOfB.length - mentionsOfA.length || compareNames(a, b))
    .map(([name]) => name);
}
