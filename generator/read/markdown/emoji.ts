import { createRequire } from 'node:module';
import type { Nodes } from 'mdast';
import { applyEdits, type Edit, endOf, startOf } from './edits.ts';

// `:rocket:`, or several such names in a row, but not within a time, an address or a call such as [Math]::abs.
const SHORT_NAMES = /(?<![\w/:\]])(?::[a-z0-9_+-]{1,40}:){1,40}(?![\w:])/g;

let emojiByName: Map<string, string> | undefined;

function emojiNamed(name: string): string | undefined {
  // The table is large, and few guides need it.
  emojiByName ??= new Map(
    Object.entries((createRequire(import.meta.url)('gemoji') as { nameToEmoji: Record<string, string> }).nameToEmoji),
  );
  return emojiByName.get(name);
}

/** `:rocket:` as GitHub shows it. */
export const withEmoji = (words: string): string =>
  words.replace(SHORT_NAMES, (run) => run.replace(/:([^:]+):/g, (all, name) => emojiNamed(name) ?? all));

/** Replaces the names of emoji everywhere but in code. `nodes` are the parsed nodes of `markdown`. */
export const withEmojiInProse = (markdown: string, nodes: Nodes[]): string =>
  applyEdits(
    markdown,
    nodes.flatMap((node): Edit[] =>
      node.type === 'text' && node.value.includes(':')
        ? [[startOf(node), endOf(node), withEmoji(markdown.slice(startOf(node), endOf(node)))]]
        : [],
    ),
  );
