import { basename, dirname } from 'node:path';
import type { DeadLink, GuideEntry } from '../../core/model/guide.ts';
import { fold } from '../../core/model/names.ts';
import { messageOf, type Reporter } from '../../core/model/problems.ts';
import { abridged, capitalised } from '../../core/model/wording.ts';
import { decodeUrlPart } from '../../core/prose/help-links.ts';
import { headingSlugs } from '../../core/prose/markdown.ts';
import { plainWords } from '../../core/prose/tree.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath, isInside, realPath } from '../../system/paths.ts';
import { readTextFile } from '../files/text-file.ts';
import { readTopic } from '../help/topics/topics.ts';
import { Attachments } from '../markdown/attachments.ts';
import { MarkdownDocument } from '../markdown/document.ts';
import { endOf, startOf } from '../markdown/edits.ts';
import { firstField, readFrontMatter } from '../markdown/front-matter.ts';
import { type CallsIn, callsOrNone } from '../pwsh/calls.ts';
import { codeBlocksIn, guideCallsOf, mentionsIn } from './guide-code.ts';
import { createPathAssigner, type GuideRoot, isIndexFile, stemOf } from './guide-files.ts';
import { GuideLinks, type LinkedGuide, type LinkTargets } from './guide-links.ts';
import { GuideAttachments, withOwnPictures } from './guide-pictures.ts';
import { anchorFinder, type GuideText, readGuideText } from './guide-text.ts';
import { pathIn } from './project.ts';
import { inReadingOrder, orderNumbers, type Placed, wordsOfName } from './reading-order.ts';
import type { HelpFile, ReferencePages } from './reference-pages.ts';
import { SiteConfig } from './site-config.ts';
import { SourceLines } from './source-lines.ts';

export interface GuideOptions {
  pages: ReferencePages;
  repository?: string;
  reporter: Pick<Reporter, 'warn' | 'notice'>;
  parse: CallsIn;
}

export interface Guides {
  entries: GuideEntry[];
  /** By their path in the content folder. */
  pictures: Map<string, Buffer>;
  /** The files among the guides that are help. */
  helpFiles: Map<string, HelpFile>;
  /** The other files on which the guides depend: configs, pictures and includes. */
  inputs: string[];
}

interface GuideDraft extends LinkedGuide {
  source: string;
}

const LONGEST_SYNOPSIS = 200;
// The file name of a changelog. Its commands and parameters are those of earlier versions, so they are not checked or
// indexed.
const CHANGELOG = /^(change[-_ ]?log|release[-_ ]?notes|releases|history|changes)\b/i;
const INCLUDES_FOLDER = /(^|\/)(includes?|snippets|partials)\//i;

function synopsisOf({ fields, text: { nodes, markdown } }: GuideDraft): string {
  const [root] = nodes;
  const blocks = root?.type === 'root' ? root.children : [];
  const opening = blocks.find(
    (node) =>
      node.type === 'paragraph' && node.children.some((child) => child.type === 'text' && /\p{L}/u.test(child.value)),
  );
  const source = opening ? markdown.slice(startOf(opening), endOf(opening)).slice(0, LONGEST_SYNOPSIS * 10) : '';
  const definitions = source.includes('[')
    ? blocks.flatMap((node) => (node.type === 'definition' ? markdown.slice(startOf(node), endOf(node)) : []))
    : [];
  return abridged(
    firstField(fields, 'description', 'summary') || plainWords([source, ...definitions].join('\n\n'), 'markdown'),
    LONGEST_SYNOPSIS,
  );
}

/**
 * A link may point at any heading of a topic's file, but the topic's page lacks the headings of the title and summary.
 */
function topicAnchors(file: string, body: string, fields: Map<string, string>): GuideText['findAnchor'] {
  const written = readGuideText(body, fields, file, new Attachments([dirname(file)]));
  const topic = readTopic(file, () => ({
    fields,
    document: new MarkdownDocument(written.markdown, (address) => address),
  }));
  const findOnPage = anchorFinder([...headingSlugs(topic.body)].map((slug) => [slug, slug]));
  return (fragment) => {
    const slug = written.findAnchor(fragment);
    return slug && (findOnPage(slug) ?? '');
  };
}

class GuideReader {
  readonly attachments: GuideAttachments;
  readonly files: SiteConfig;
  readonly helpFiles = new Map<string, HelpFile>();
  readonly #options: GuideOptions;
  readonly #assignPath = createPathAssigner();
  readonly #helpByFile = new Map<string, ReturnType<LinkTargets['helpIn']>>();

  constructor(roots: GuideRoot[], options: GuideOptions) {
    this.#options = options;
    this.attachments = new GuideAttachments(roots.map(({ project }) => project));
    this.files = new SiteConfig(options.reporter.warn);
  }

  read(root: GuideRoot): Placed<GuideDraft>[] {
    const mkDocs = this.files.mkDocs(root);
    const drafts = root.files
      .filter((file) => !mkDocs?.excludes(file))
      .flatMap((file) => {
        try {
          return this.#draft(file, root) ?? [];
        } catch (error) {
          this.#options.reporter.warn(
            `The guide ${displayPath(file)} is left out: ${messageOf(error).split('\n')[0]}.`,
          );
          return [];
        }
      });
    const pages = drafts.filter(
      ({ file, path }) => !(INCLUDES_FOLDER.test(path) && this.attachments.searchedFiles.has(file)),
    );
    return inReadingOrder(root, pages, this.files, mkDocs);
  }

  readonly helpIn: LinkTargets['helpIn'] = (file) => {
    if (this.#helpByFile.has(file)) return this.#helpByFile.get(file);
    this.#helpByFile.set(file, undefined);
    try {
      const { fields, body } = readFrontMatter(readTextFile(file));
      const help = this.#options.pages.identify(file, fields, body);
      this.#helpByFile.set(
        file,
        help?.kind === 'topic' ? { ...help, findAnchor: topicAnchors(file, body, fields) } : help,
      );
    } catch {
      // A file that cannot be read is linked to like any other file of the repository.
    }
    return this.#helpByFile.get(file);
  };

  #draft(file: string, root: GuideRoot): GuideDraft | undefined {
    const { project } = root;
    if (!statOf(file)?.isFile()) throw new Error('it is not a file that can be read');
    if (!root.isFile && !isInside(project, realPath(file)))
      throw new Error('it links to a file outside its repository');
    const source = readTextFile(file);
    const { fields, body } = readFrontMatter(source);
    const help = this.#options.pages.identify(file, fields, body);
    if (help) this.helpFiles.set(file, help);
    if (help || fields.get('draft') === 'true' || fields.get('published') === 'false') return undefined;
    const local = withOwnPictures(body, this.#options.repository, project, pathIn(dirname(file), project));
    const text = readGuideText(local, fields, file, this.attachments);
    return { file, project, source, fields, text, path: this.#assignPath(root, file) };
  }
}

/** The title of a guide that has no title of its own. An index page is named after its folder. */
function titleFromPath({ file, path }: GuideDraft): string {
  if (!isIndexFile(file)) return wordsOfName(stemOf(file));
  return path.includes('/') ? wordsOfName(basename(dirname(file))) : 'Overview';
}

function entryOf({ guide, label, sections }: Placed<GuideDraft>, links: GuideLinks, missing: string[]): GuideEntry {
  const { file, project, path, fields, text, source } = guide;
  const deadLinks: DeadLink[] = [];
  const sourceLines = source.split('\n');
  const finders = { link: new SourceLines(source), picture: new SourceLines(source) };
  const onDead = (kind: DeadLink['kind'], address: string): void => {
    const finder = finders[kind === 'picture' ? kind : 'link'];
    const near = finder.find(`(${address})`, address, decodeUrlPart(address));
    // The definition of a reference link may stand anywhere in the file, so search again from the top.
    const line = sourceLines[near - 1]?.includes(address) ? near : new SourceLines(source).find(address);
    deadLinks.push({ line, kind, address });
  };
  for (const address of missing) onDead('picture', address);
  const body = links.rewrite(guide, onDead);
  const fileName = titleFromPath(guide);
  const name = text.title || fields.get('title') || label || fileName;
  // A changelog is often headed with the module's name alone.
  const changelogLabel =
    CHANGELOG.test(stemOf(file)) && !/change|release|history|new/i.test(name) ? capitalised(fold(fileName)) : '';
  const navigationLabel =
    label || firstField(fields, 'sidebar_label', 'nav_title', 'linktitle', 'title') || changelogLabel;
  return {
    kind: 'guide',
    name,
    path,
    file: pathIn(project, file),
    synopsis: synopsisOf(guide),
    helpFormat: 'markdown',
    label: navigationLabel === name ? '' : navigationLabel,
    sections,
    order: [],
    anchors: text.anchors,
    mentions: [],
    calls: [],
    deadLinks: [...new Map(deadLinks.map((link) => [`${link.line} ${link.address}`, link])).values()].sort(
      (a, b) => a.line - b.line,
    ),
    body,
  };
}

/** Reads Markdown files into entries, in reading order. A file that cannot be read is left out with a warning. */
export async function readGuides(roots: GuideRoot[], options: GuideOptions): Promise<Guides> {
  const { pages } = options;
  const reader = new GuideReader(roots, options);
  const { attachments } = reader;
  const read = roots.map((root) => ({ root, guides: reader.read(root) }));
  const hasSeveralFolders = read.filter(({ root, guides }) => !root.isFile && guides.length > 0).length > 1;
  const placed = read.flatMap(({ root, guides }) =>
    hasSeveralFolders && !root.isFile
      ? guides.map((placedGuide) => ({
          ...placedGuide,
          sections: [wordsOfName(basename(root.folder)), ...placedGuide.sections],
        }))
      : guides,
  );
  const links = new GuideLinks({ guides: placed.map(({ guide }) => guide), pages, helpIn: reader.helpIn, attachments });
  const orders = orderNumbers(placed.map(({ sections }) => sections));
  const isChangelog = ({ path }: GuideDraft): boolean => CHANGELOG.test(stemOf(path));
  const blocksByGuide = placed.map(({ guide }) =>
    isChangelog(guide) || guide.fields.get('check') === 'false' ? [] : codeBlocksIn(guide.text.nodes),
  );
  const parsed = await callsOrNone(options.parse, blocksByGuide.flat(), (reason) =>
    options.reporter.warn(`PowerShell could not parse the code of the guides, so check passes over it: ${reason}`),
  );

  let firstBlock = 0;
  const entries = placed.map((placedGuide, index) => {
    const { file, source, text } = placedGuide.guide;
    const blocks = blocksByGuide[index] ?? [];
    const calls = guideCallsOf(source, blocks, parsed.slice(firstBlock, firstBlock + blocks.length), pages);
    firstBlock += blocks.length;
    const mentions = isChangelog(placedGuide.guide) ? [] : mentionsIn(text.nodes, calls, pages);
    return {
      ...entryOf(placedGuide, links, attachments.missing.get(realPath(file)) ?? []),
      order: orders[index] ?? [],
      calls,
      mentions,
    };
  });
  for (const message of attachments.notices) options.reporter.notice(message);
  return {
    entries,
    pictures: attachments.pictures,
    helpFiles: reader.helpFiles,
    inputs: [...reader.files.read, ...attachments.searchedFiles],
  };
}
