import { basename, dirname, join, parse } from 'node:path';
import type { Example } from '../../core/model/help.ts';
import { fold, sameName } from '../../core/model/names.ts';
import { messageOf, type Warn } from '../../core/model/problems.ts';
import { tokenize, withoutComments } from '../../core/powershell/lexer.ts';
import { repositoryRootOf } from '../../system/file-tree.ts';
import { namesIn } from '../../system/walk.ts';
import { openingComments } from '../help/comments/comment-blocks.ts';
import { openMarkdown } from '../help/markdown/open-help.ts';
import { textToMarkdown } from '../help/model/text-to-markdown.ts';
import { Attachments } from '../markdown/attachments.ts';
import { cutAtHeadings } from '../markdown/document.ts';
import { descriptionOf, readDocComment } from './doc-comments.ts';
import type { TypeDraft } from './type-draft.ts';

// The help that DSC modules keep beside their resources: a README.md, and a folder of example configurations.

export interface ResourceHelpContext {
  /** The module's folder. */
  root: string;
  /** The text of a file. Empty if there is no such file. */
  read(path: string): string;
  /** The result of `findSharedExamples`, which is the same for all resources of a module. */
  sharedExamples(): SharedExample[];
  warn: Warn;
}

/** A script directly in `Examples`, with the names, in lower case, that start its blocks. */
export interface SharedExample {
  file: string;
  blocks: Set<string>;
}

/** The start of a resource's block, such as `FencePost 'Corner' {`. It captures the resource's name. */
const RESOURCE_BLOCK = /^[ \t]*(\w+)[ \t]+(?:"[^"\n]*"|'[^'\n]*'|[^\s{="']+)\s*\{/gm;

/** The paths below `folder` that have these names, one for each level, in any letter case. */
const findBelow = (folder: string, ...names: string[]): string[] =>
  names.reduce(
    (folders, wanted) =>
      folders.flatMap((parent) =>
        namesIn(parent)
          .filter((name) => sameName(name, wanted))
          .map((name) => join(parent, name)),
      ),
    [folder],
  );

function exampleOf(file: string, text: string): Example {
  // The comments before the code are the script's metadata and help. Only `#Requires` is part of the configuration.
  const codeStart = tokenize(text).find(({ kind }) => kind !== 'comment' && kind !== 'newline')?.start ?? text.length;
  const requirements = [...tokenize(text.slice(0, codeStart))].filter((token) => /^#requires\b/i.test(token.text));
  const comments = openingComments(text).filter((lines) => !/^\s*PSScriptInfo/i.test(lines[0] ?? ''));
  const description = descriptionOf(readDocComment(...comments));
  const code = [requirements.map((token) => token.text).join('\n'), text.slice(codeStart).trimEnd()];
  const parts: Example['parts'] = [
    { kind: 'prose', text: description },
    { kind: 'code', text: code.filter(Boolean).join('\n\n') },
  ];
  // The number in `1-CornerPost.ps1` only orders the files.
  return { title: parse(file).name.replace(/^\d+[-_. ]+/, ''), parts: parts.filter((part) => part.text) };
}

/** Older repositories keep their examples at the top, and the module in a folder beside them. */
const exampleFoldersOf = (root: string): string[] =>
  [...new Set([root, repositoryRootOf(root) ?? root])].flatMap((place) => findBelow(place, 'Examples'));

const scriptsIn = (folder: string): string[] =>
  namesIn(folder)
    .filter((name) => /\.ps1$/i.test(name))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => join(folder, name));

export function findSharedExamples(root: string, read: (path: string) => string): SharedExample[] {
  return exampleFoldersOf(root)
    .flatMap(scriptsIn)
    .map((file) => {
      const blocks = withoutComments(read(file)).matchAll(RESOURCE_BLOCK);
      return { file, blocks: new Set(blocks.map(([, name = '']) => fold(name))) };
    });
}

/** The shared examples that use a resource. If some are named after it, the others only need it as a step. */
function sharedExamplesOf(name: string, { sharedExamples }: ResourceHelpContext): string[] {
  const using = sharedExamples().flatMap(({ file, blocks }) => (blocks.has(fold(name)) ? file : []));
  const named = using.filter((file) => fold(basename(file)).includes(fold(name)));
  return named.length > 0 ? named : using;
}

/** `names` are those that the resource's folder of examples may have: `FencePost` or `DSC_FencePost`. */
function examplesOf(resource: string, names: string[], context: ResourceHelpContext): Example[] {
  const [folder] = exampleFoldersOf(context.root).flatMap((examples) =>
    names.flatMap((name) => [...findBelow(examples, 'Resources', name), ...findBelow(examples, name)]),
  );
  return (folder ? scriptsIn(folder) : sharedExamplesOf(resource, context))
    .map((file) => exampleOf(file, context.read(file)))
    .filter(({ parts }) => parts.length > 0);
}

/** The prose of a type has one format, so a README turns the rest into Markdown. */
function convertToMarkdown(draft: TypeDraft): void {
  draft.helpFormat = 'markdown';
  draft.synopsis = textToMarkdown(draft.synopsis);
  draft.body = textToMarkdown(draft.body);
  draft.members = draft.members.map((member) => ({ ...member, description: textToMarkdown(member.description) }));
  draft.examples = draft.examples.map(({ title, parts }) => ({
    title,
    parts: parts.map((part) => (part.kind === 'prose' ? { ...part, text: textToMarkdown(part.text) } : part)),
  }));
}

function addReadme(draft: TypeDraft, file: string, titles: string[], warn: Warn): void {
  // With no folder to read from, pictures and included files are left out: a type's entry cannot hold them.
  const attachments = new Attachments([]);
  const { document } = openMarkdown(file, attachments, () => (address) => address);
  if (attachments.notices.size > 0) {
    warn(
      `The README of ${draft.name} is shown without its local pictures and included files. Give a picture a web address.`,
    );
  }
  // The page has its own title, so the headings that only name the resource are dropped.
  const isTitle = (heading: string): boolean => [...titles, 'Description'].some((title) => sameName(title, heading));
  const nodes = cutAtHeadings(document.nodes, isTitle).flatMap((section) => section.nodes);
  convertToMarkdown(draft);
  if (!draft.synopsis && nodes[0]?.type === 'paragraph') {
    draft.synopsis = document.sourceOf(nodes.splice(0, 1)).replace(/\s*\n\s*/g, ' ');
  }
  draft.body = [draft.body, document.sourceOf(nodes)].filter(Boolean).join('\n\n');
}

/** Adds the examples of a resource, and the README in the resource's own folder, if it has such a folder. */
export function addResourceHelp(draft: TypeDraft, context: ResourceHelpContext): void {
  const source = draft.source?.file ?? '';
  const folder = dirname(join(context.root, source));
  const hasOwnFolder = /(^|\/)DSC(Class)?Resources\/[^/]+\//i.test(source);
  const names = hasOwnFolder ? [draft.name, basename(folder)] : [draft.name];
  draft.examples = [...draft.examples, ...examplesOf(draft.name, names, context)];
  const [readme] = hasOwnFolder ? findBelow(folder, 'README.md') : [];
  try {
    if (readme) addReadme(draft, readme, names, context.warn);
  } catch (error) {
    context.warn(`The README of ${draft.name} is left out: ${messageOf(error)}. Correct the file.`);
  }
}
