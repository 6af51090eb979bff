import { tokenize } from './lexer.ts';

export { closesIn, endOfStatement } from './statements.ts';
export { isKeyword } from './syntax.ts';

/** The tokens in the shape of regular expression matches. */
export function* lexemesOf(code: string): Generator<[string] & { index: number }> {
  for (const { text, start } of tokenize(code)) yield Object.assign([text] as [string], { index: start });
}

export const isComment = (lexeme: string): boolean => lexeme.startsWith('#') || lexeme.startsWith('<#');
export const isLineEnd = (lexeme: string): boolean => lexeme.startsWith('\n') || lexeme.startsWith('\r');
