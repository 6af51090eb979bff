import { stripVTControlCharacters } from 'node:util';

/** Text from a module or a user as one line that cannot move the cursor or change colours. */
export const plainLine = (text: string): string =>
  stripVTControlCharacters(text)
    .replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ')
    .trim();
