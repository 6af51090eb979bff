import { formatMarkdown } from '../../../core/prose/markdown-writer.ts';
import { parseProse } from '../../../core/prose/tree.ts';
import type { CommandHelp } from './command-help.ts';

/** Markdown that reads as the plain text does. */
export const textToMarkdown = (text: string): string => formatMarkdown(parseProse(text, 'text')).trimEnd();

export function helpAsMarkdown(help: CommandHelp): CommandHelp {
  if (help.source === 'markdown') return help;
  const withMarkdownDescription = <Item extends { description: string }>(item: Item): Item => ({
    ...item,
    description: textToMarkdown(item.description),
  });
  return {
    ...withMarkdownDescription(help),
    synopsis: textToMarkdown(help.synopsis),
    preamble: textToMarkdown(help.preamble),
    notes: textToMarkdown(help.notes),
    parameters: new Map([...help.parameters].map(([name, parameter]) => [name, withMarkdownDescription(parameter)])),
    examples: help.examples.map(({ title, parts }) => ({
      title,
      parts: parts.map((part) => (part.kind === 'prose' ? { ...part, text: textToMarkdown(part.text) } : part)),
    })),
    inputs: help.inputs.map(withMarkdownDescription),
    outputs: help.outputs.map(withMarkdownDescription),
  };
}
