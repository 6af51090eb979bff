import type { Root } from 'mdast';
import type { Attachments } from './attachments.ts';
import { HELP } from './dialect.ts';
import { readMarkdown } from './read-markdown.ts';
import { sourceLinesOf } from './reading.ts';

/** The tree of a help file's body. */
export const normaliseMarkdown = (body: string, file: string, attachments: Attachments): Root =>
  readMarkdown(sourceLinesOf(body, { file, line: 1 }), file, { dialect: HELP, attachments }).root;
