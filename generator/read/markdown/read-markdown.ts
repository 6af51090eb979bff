import { dirname, join, relative } from 'node:path';
import type { Heading, Image, Link, Root, RootContent } from 'mdast';
import { pathOfPicture, pictureTitle, sizeInTitle, themeInAddress } from '../../core/prose/pictures.ts';
import { displayPath, realPath, withForwardSlashes } from '../../system/paths.ts';
import { LARGEST_TEXT_FILE } from '../files/text-file.ts';
import { type Attachments, isRemote } from './attachments.ts';
import { type Dialect, isMdx } from './dialect.ts';
import { readFrontMatter } from './front-matter.ts';
import { isAnchor, lineOf, nodesOf, type Origin, type Parent } from './nodes.ts';
import { parseDocument } from './parse.ts';
import { type IncludeOptions, type Reading, type SourceLine, sourceLinesOf } from './reading.ts';
import { plainBlocks } from './tree/blocks.ts';
import { withInlineSyntax } from './tree/inline.ts';

// The one way from a Markdown file to a tree, for help, topics, guides and the introduction:
// front matter → lines/ → the parser → tree/blocks.ts → tree/inline.ts → pictures, links and ids.

export interface MarkdownOptions {
  dialect: Dialect;
  attachments: Attachments;
  /** The fields of the front matter, which a template may name. */
  fields?: Map<string, string>;
  /** Changes a picture's address before its file is looked for. */
  pictureAddress?(address: string): string;
}

export interface MarkdownTree {
  /** Only nodes of GitHub's Markdown. It needs no other file, and has no reference links. */
  root: Root;
  /** The ids that the author gave, each with the heading that it names or stands under. */
  ids: [id: string, heading: Heading | undefined][];
  missingPictures: { address: string; line: number }[];
}

const MAX_INCLUDES = 500;

const isIncluding = (origin: Origin | undefined, file: string): boolean =>
  origin !== undefined && (origin.file === file || isIncluding(origin.includedAt, file));

/** The file from which an address that was written at `origin` counts. */
const baseOf = (origin: Origin): string =>
  origin.isPasted && origin.includedAt ? baseOf(origin.includedAt) : origin.file;

class MarkdownReader {
  readonly #file: string;
  readonly #options: MarkdownOptions;
  readonly #finished = new WeakSet<object>();
  /** By sentence and then by file, the lines that a notice names. */
  readonly #reported = new Map<string, Map<string, Set<number>>>();
  #includedFiles = 0;
  #includedLength = 0;

  constructor(file: string, options: MarkdownOptions) {
    this.#file = file;
    this.#options = options;
  }

  blocksOf(lines: SourceLine[], readsAsMdx: boolean): RootContent[] {
    const { dialect, attachments, fields = new Map() } = this.#options;
    const reading: Reading = {
      dialect,
      isMdx: readsAsMdx,
      fields,
      definitions: new Map(),
      imports: new Map(),
      report: (sentence, { file, line } = { file: this.#file, line: 1 }) => {
        const files = this.#reported.get(sentence) ?? new Map<string, Set<number>>();
        this.#reported.set(sentence, files.set(file, (files.get(file) ?? new Set<number>()).add(line)));
      },
      reportOnce: (sentence, { file, line } = { file: this.#file, line: 1 }) => {
        if (!attachments.notices.values().some((notice) => notice.startsWith(sentence)))
          attachments.notices.add(`${sentence}, as in ${displayPath(file)}:${line}.`);
      },
      includeLines: (address, at, options) => this.#includeLines(address, at, options),
      includeBlocks: (address, at) => {
        const included = this.#includeLines(address, at) ?? [];
        const blocks = included[0] ? this.blocksOf(included, isMdx(included[0].origin.file, dialect)) : [];
        for (const block of blocks) this.#finished.add(block);
        return blocks;
      },
    };
    return withInlineSyntax(plainBlocks(parseDocument(lines, reading), reading), reading, this.#finished);
  }

  addNotices(): void {
    for (const [sentence, files] of this.#reported)
      for (const [file, lines] of files)
        this.#options.attachments.notices.add(`${displayPath(file)}:${[...lines].join(', ')}: ${sentence}.`);
  }

  #includeLines(
    address: string,
    includedAt: Origin = { file: this.#file, line: 1 },
    { asCode, isSnippet }: IncludeOptions = {},
  ): SourceLine[] | undefined {
    const { attachments, dialect } = this.#options;
    const read = (text: string, file: string): SourceLine[] => {
      if ((!asCode || (isSnippet && includedAt.includedAt)) && isIncluding(includedAt, file))
        throw new Error('it includes itself');
      this.#includedFiles++;
      this.#includedLength += text.length;
      if (this.#includedFiles > MAX_INCLUDES || this.#includedLength > LARGEST_TEXT_FILE)
        throw new Error(`a file may include ${MAX_INCLUDES} others, and 4 MB in all`);
      const isPasted = isSnippet && dialect.site === 'mkdocs';
      // The ranges of a snippet count the lines of the whole file.
      const { body, bodyLine } = asCode || isPasted ? { body: text, bodyLine: 1 } : readFrontMatter(text);
      return sourceLinesOf(isSnippet ? body : body.trimEnd(), { file, line: bodyLine, includedAt, isPasted });
    };
    const folders = isSnippet ? dialect.snippetFolders : undefined;
    return attachments.include(address, includedAt.file, read, { line: includedAt.line, folders });
  }
}

/** Stores a picture, and gives its node the address that an entry holds. Returns the address if it names no picture. */
function storePicture(
  image: Image,
  page: string,
  { attachments, pictureAddress }: MarkdownOptions,
): string | undefined {
  const origin = image.data?.origin ?? { file: page, line: 1 };
  const address = pictureAddress?.(image.url) ?? image.url;
  // An address that the caller has changed counts from the page.
  const from = address === image.url ? baseOf(origin) : page;
  const line = from === origin.file ? origin.line : lineOf(image);
  const stored = isRemote(address) ? address : address && attachments.picture(address, from, line);
  // Only a picture that was stored in this run may be referred to.
  const path = pathOfPicture(stored ?? '');
  const theme = themeInAddress(image.url);
  image.url = path && !attachments.pictures.has(path) ? '' : (stored ?? '');
  image.title = image.url ? pictureTitle({ size: sizeInTitle(image.title), theme }) : undefined;
  return stored === undefined ? address : undefined;
}

/** Makes a link of an included file count from the page. */
function moveLink(link: Link, page: string): void {
  const from = link.data?.origin && baseOf(link.data.origin);
  if (!from || from === page || link.data?.wiki || isRemote(link.url) || /^([#/~@]|$)/.test(link.url)) return;
  link.url = withForwardSlashes(relative(dirname(page), join(dirname(from), link.url)));
}

/** Takes the anchors out of a tree. An anchor that stands alone above a heading names that heading. */
function takeIds(root: Root): MarkdownTree['ids'] {
  const ids: MarkdownTree['ids'] = [];
  let heading: Heading | undefined;
  function visit(parent: Parent): void {
    parent.children = parent.children.filter((node, at, siblings) => {
      if (isAnchor(node)) ids.push([node.data?.anchor ?? '', heading]);
      if (!('children' in node)) return !isAnchor(node);
      const isOnlyAnchors = node.type === 'paragraph' && node.children.every(isAnchor);
      const named = isOnlyAnchors ? siblings[at + 1] : node;
      if (named?.type === 'heading') heading = named;
      visit(node);
      return !isOnlyAnchors;
    });
  }
  visit(root);
  return ids;
}

/** Reads the body of a Markdown file. Text that nests too deeply throws an error. */
export function readMarkdown(body: SourceLine[], path: string, options: MarkdownOptions): MarkdownTree {
  // Included files are known by their real paths, and are compared with this one.
  const file = realPath(path);
  const lines = file === path ? body : body.map(({ text, origin }) => ({ text, origin: { ...origin, file } }));
  const reader = new MarkdownReader(file, options);
  const children = reader.blocksOf(lines, isMdx(path, options.dialect));
  const root: Root = { type: 'root', children };
  reader.addNotices();
  const missingPictures: MarkdownTree['missingPictures'] = [];
  for (const node of nodesOf(root)) {
    if (node.type === 'link') moveLink(node, file);
    const address = node.type === 'image' && storePicture(node, file, options);
    if (address) missingPictures.push({ address, line: lineOf(node) });
  }
  return { root, ids: takeIds(root), missingPictures };
}
