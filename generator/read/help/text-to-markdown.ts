import { codeBlock } from '../../core/prose/markdown-code.ts';
import { mapCodeSpans } from '../../core/prose/reflow.ts';
import { parseText, type TextBlock } from '../../core/prose/text-blocks.ts';
import type { CommandHelp } from './command-help.ts';

// An address is left alone: Markdown would link it with any backslash in it.
const MARK = /(\bhttps?:\/\/[^\s<>[\]*`\\]+)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|[\\`*[\]<>&~|#]/gu;

const escapeWords = (words: string): string => words.replace(MARK, (mark, address) => address ?? `\\${mark}`);

const lineOf = (line: string): string =>
  mapCodeSpans(line, escapeWords, (code) => `\`${code}\``).replace(/^[-+=:]|(?<=^\d+)[.)]/, '\\$&');

function blockOf(block: TextBlock): string {
  switch (block.kind) {
    case 'paragraph':
      return block.lines.map(lineOf).join('\\\n');
    case 'heading':
      return `${'#'.repeat(block.depth + 1)} ${lineOf(block.text)}`;
    case 'fence':
      return codeBlock(block.text, block.language);
    case 'indent':
      return blocksOf(block.blocks);
    case 'list':
      return block.items
        .map((item, index) => {
          const marker = block.start === undefined ? '- ' : `${block.start + index}. `;
          return marker + blocksOf(item).replace(/\n(?=.)/g, `\n${' '.repeat(marker.length)}`);
        })
        .join('\n');
  }
}

const blocksOf = (blocks: TextBlock[]): string => blocks.map(blockOf).join('\n\n');

/** Markdown that reads as the plain text does. */
export const textToMarkdown = (text: string): string => blocksOf(parseText(text));

export function helpAsMarkdown(help: CommandHelp): CommandHelp {
  if (help.source === 'markdown') return help;
  const described = <Item extends { description: string }>(item: Item): Item => ({
    ...item,
    description: textToMarkdown(item.description),
  });
  return {
    ...described(help),
    synopsis: textToMarkdown(help.synopsis),
    notes: textToMarkdown(help.notes),
    parameters: new Map([...help.parameters].map(([name, parameter]) => [name, described(parameter)])),
    examples: help.examples.map(({ title, parts }) => ({
      title,
      parts: parts.map((part) => (part.kind === 'prose' ? { ...part, text: textToMarkdown(part.text) } : part)),
    })),
    inputs: help.inputs.map(described),
    outputs: help.outputs.map(described),
  };
}
