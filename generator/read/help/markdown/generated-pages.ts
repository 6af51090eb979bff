import type { RootContent } from 'mdast';
import { fold } from '../../../core/model/names.ts';
import { isVerbNoun } from '../../../core/powershell/syntax.ts';
import { wordsOf } from '../../../core/prose/markdown.ts';
import { cutAtHeadings, type MarkdownDocument } from '../../markdown/document.ts';
import { type CommandHelp, emptyHelp } from '../model/command-help.ts';
import { withoutTemplates } from '../model/templates.ts';
import { textToMarkdown } from '../model/text-to-markdown.ts';
import { examplesOf } from './platyps-page.ts';

// Reads the pages that `generated-kinds.ts` recognises. Their tables of parameters only repeat the comment help.

/** The headings that OpenAPI Generator puts under each operation. Any other heading is part of the description. */
const OPERATION_PART = /^(Example|Parameters|Return type|Authorization|HTTP request headers)$/;

/** From the table at the top of an API's page: the HTTP request of each command, by its folded name. */
function requestsIn(nodes: RootContent[]): Map<string, string> {
  const rows = nodes.flatMap((node) => (node.type === 'table' ? node.children : []));
  return new Map(
    rows.map(({ children }) => {
      const [command = '', request = ''] = children.map((cell) => wordsOf(cell).trim());
      return [fold(command), request];
    }),
  );
}

function operationHelp(nodes: RootContent[], request: string | undefined, document: MarkdownDocument): CommandHelp {
  const [top, ...parts] = cutAtHeadings(nodes, (title, { depth }) => depth === 3 && OPERATION_PART.test(title));
  const blocks = top?.nodes ?? [];
  // The quote under the heading is the signature, which the code provides.
  const prose = blocks[0]?.type === 'blockquote' ? blocks.slice(1) : blocks;
  const synopsisLength = prose[0]?.type === 'paragraph' ? 1 : 0;
  return withoutTemplates({
    ...emptyHelp('markdown'),
    synopsis: document.sourceOf(prose.slice(0, synopsisLength)),
    description: document.sourceOf(prose.slice(synopsisLength)),
    examples: examplesOf(parts.find(({ title }) => title === 'Example')?.nodes ?? [], document),
    notes: request ? textToMarkdown(`HTTP request: \`${request}\``) : '',
  });
}

/** The help of each command on the page of an API, by its folded name. */
export function readApiPage(document: MarkdownDocument): Map<string, CommandHelp> {
  const [top, ...operations] = cutAtHeadings(document.nodes, (title, { depth }) => depth === 1 && isVerbNoun(title));
  const requests = requestsIn(top?.nodes ?? []);
  return new Map(
    operations.map(({ title, nodes }) => [fold(title), operationHelp(nodes, requests.get(fold(title)), document)]),
  );
}

/**
 * The example on a model's page, for the `command` that creates the model. The generator names that command after the
 * package and not after the prefix, so the name is corrected.
 */
export function readModelPage(document: MarkdownDocument, command: string): CommandHelp {
  // The links at the foot of the page look like code, and so have been fenced.
  const codes = document.nodes.flatMap((node) =>
    node.type === 'code' && !node.value.startsWith('[[Back to') ? node.value.trimEnd() : [],
  );
  const text = codes.join('\n').replace(/\bInitialize-[\w.]+/, () => command);
  const examples = text ? [{ title: '', parts: [{ kind: 'code' as const, text }] }] : [];
  return { ...emptyHelp('markdown'), examples };
}

export const readExamplesPage = (document: MarkdownDocument): CommandHelp =>
  withoutTemplates({ ...emptyHelp('markdown'), examples: examplesOf(document.nodes, document) });
