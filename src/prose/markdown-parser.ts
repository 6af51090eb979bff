import { createRequire } from 'node:module';
import type { Root } from 'mdast';
import { MARKDOWN_FEATURES } from '../../generator/core/prose/markdown-tree.ts';

let engine: typeof import('satteri') | undefined;

export function parseMarkdown(text: string): Root {
  // Most sites have no Markdown, and each thread would pay for loading the engine.
  engine ??= createRequire(import.meta.url)('satteri') as typeof import('satteri');
  return engine.markdownToMdast(text, { features: MARKDOWN_FEATURES, position: false }) as Root;
}
