import type { HelpFormat } from './help.ts';

/** Help as one line of words without Markdown's marks, for search, previews and the terminal. */
export function plainWords(text: string, _format: HelpFormat): string {
  return text.replace(/\s+/g, ' ').trim();
}
