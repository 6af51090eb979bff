import { createRequire } from 'node:module';
import type { Nodes } from 'mdast';
import { type Edit, edited, endOf, startOf } from './edits.ts';

// Not within a time, an address or a call such as [Math]::abs.
const SHORT_NAMES = /(?<![\w/:\]])(?::[a-z0-9_+-]{1,40}:){1,40}(?![\w:])/g;

let known: Map<string, string> | undefined;

function emojiNamed(name: string): string | undefined {
  // The table is large, and few guides need it.
  known ??= new Map(
    Object.entries((createRequire(import.meta.url)('gemoji') as { nameToEmoji: Record<string, string> }).nameToEmoji),
  );
  return known.get(name);
}

/** `:rocket:` as GitHub shows it. */
export const withEmoji = (words: string): string =>
  words.replace(SHORT_NAMES, (run) => run.replace(/:([^:]+):/g, (all, name) => emojiNamed(name) ?? all));

/** The same for all of a text but its code. `nodes` are its own. */
export const withEmojiInProse = (markdown: string, nodes: Nodes[]): string =>
  edited(
    markdown,
    nodes.flatMap((node): Edit[] =>
      node.type === 'text' && node.value.includes(':')
        ? [[startOf(node), endOf(node), withEmoji(markdown.slice(startOf(node), endOf(node)))]]
        : [],
    ),
  );
