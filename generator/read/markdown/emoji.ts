import { createRequire } from 'node:module';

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
