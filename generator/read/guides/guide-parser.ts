import { randomUUID } from 'node:crypto';
import type { Link, Nodes } from 'mdast';
import { plainWords } from '../../core/prose/tree.ts';
import { digestOf } from '../../system/digest.ts';
import type { FileMemo } from '../../system/file-memo.ts';
import { Attachments } from '../markdown/attachments.ts';
import { lineOf } from '../markdown/nodes.ts';
import { writeMarkdown } from '../markdown/write-markdown.ts';
import { codeBlocksIn, commandNamesIn, type GuideCodeBlock } from './guide-code.ts';
import { ownPictureAddress } from './guide-pictures.ts';
import type { GuideSource } from './guide-selection.ts';
import { type Guide, readGuide } from './guide-text.ts';
import { type AnchorFacts, anchorFactsOf } from './old-anchors.ts';
import { dialectOf } from './sites/old-site.ts';

export interface WrittenLink {
  url: string;
  line: number;
  /** It was written as `[[Page name]]`. */
  isWiki: boolean;
}

type PictureLookup = [address: string, from: string, line: number | undefined, stored: string | undefined];

/** What other guides and the entry need of a guide's text. It is small, so it is kept from one run to the next. */
export interface GuideOutline extends Pick<Guide, 'title' | 'anchors' | 'missingPictures'>, AnchorFacts {
  /** The plain words of the first paragraph. */
  opening: string;
  links: WrittenLink[];
  codeBlocks: GuideCodeBlock[];
  commandNames: string[];
  includedFiles: string[];
  pictures: PictureLookup[];
  notices: string[];
  /** Differs each time that the guide is parsed. */
  version: string;
}

type ParserInput = Pick<GuideSource, 'file' | 'source' | 'site'> & { root: { project: string } };

const LONGEST_OPENING = 2000;

const isLink = (node: Nodes): node is Link => node.type === 'link';

function openingOf({ root }: Guide): string {
  const paragraph = root.children.find(
    (node) =>
      node.type === 'paragraph' && node.children.some((child) => child.type === 'text' && /\p{L}/u.test(child.value)),
  );
  return paragraph ? plainWords(writeMarkdown([paragraph]).slice(0, LONGEST_OPENING), 'markdown') : '';
}

/** Attachments that record what the guide being parsed asks for. */
class RecordingAttachments extends Attachments {
  pictureLookups: PictureLookup[] = [];
  includedFiles: string[] = [];

  override picture(address: string, from: string, line?: number): string | undefined {
    const stored = super.picture(address, from, line);
    this.pictureLookups.push([address, from, line, stored]);
    return stored;
  }

  override include<Result>(
    ...[address, from, read, place]: Parameters<typeof Attachments.prototype.include<Result>>
  ): Result | undefined {
    const recordAndRead = (text: string, file: string): Result => {
      this.includedFiles.push(file);
      return read(text, file);
    };
    return super.include(address, from, recordAndRead, place);
  }
}

/** Parses guides. With a memo, a guide is parsed again only if its files, or the targets of its links, have changed. */
export class GuideParser {
  readonly attachments: RecordingAttachments;
  readonly #repository: string | undefined;
  readonly #memo: FileMemo | undefined;
  /** The guides that were parsed in this run, until their bodies are written. */
  readonly #trees = new Map<string, Guide>();

  constructor(projects: string[], repository: string | undefined, memo?: FileMemo) {
    this.attachments = new RecordingAttachments(projects);
    this.#repository = repository;
    this.#memo = memo;
  }

  outlineOf(guide: ParserInput): GuideOutline {
    const { file, source, site, root } = guide;
    if (!this.#memo) return this.#readOutline(guide);
    // Notices name files by their path from the current folder.
    const key = digestOf(['guide', file, source, dialectOf(site), root.project, this.#repository, process.cwd()]);
    // Looking the pictures up again also stores them for this run.
    const hasSamePictures = ({ pictures }: GuideOutline): boolean =>
      pictures.every(([address, from, line, stored]) => this.attachments.picture(address, from, line) === stored);
    const outline = this.#memo.get(key, () => this.#readOutline(guide), hasSamePictures);
    for (const notice of outline.notices) this.attachments.notices.add(notice);
    return outline;
  }

  /** The guide's Markdown, with one of `addresses` for each of the outline's links. */
  bodyOf(guide: ParserInput, { version }: GuideOutline, addresses: string[]): string {
    const write = (): string => {
      const { root, nodes } = this.#trees.get(guide.file) ?? this.#parse(guide);
      this.#trees.delete(guide.file);
      for (const [index, link] of nodes.filter(isLink).entries()) link.url = addresses[index] ?? '';
      return writeMarkdown(root.children);
    };
    return this.#memo ? this.#memo.get(digestOf(['guide body', version, addresses]), write) : write();
  }

  #parse({ file, source, site, root }: ParserInput): Guide {
    return readGuide(source, file, {
      dialect: dialectOf(site),
      attachments: this.attachments,
      pictureAddress: (address) => ownPictureAddress(address, file, root.project, this.#repository),
    });
  }

  #readOutline(input: ParserInput): GuideOutline {
    const { attachments } = this;
    const earlierNotices = attachments.notices.size;
    attachments.pictureLookups = [];
    attachments.includedFiles = [];
    const guide = this.#parse(input);
    this.#trees.set(input.file, guide);
    const { title, anchors, missingPictures, nodes } = guide;
    return {
      title,
      anchors,
      missingPictures,
      ...anchorFactsOf(guide, input.site?.tool === 'mkdocs'),
      opening: openingOf(guide),
      links: nodes
        .filter(isLink)
        .map((link) => ({ url: link.url, line: lineOf(link), isWiki: link.data?.wiki === true })),
      codeBlocks: codeBlocksIn(nodes),
      commandNames: commandNamesIn(nodes),
      includedFiles: [...attachments.includedFiles],
      pictures: [...attachments.pictureLookups],
      notices: attachments.notices.size > earlierNotices ? [...attachments.notices].slice(earlierNotices) : [],
      version: randomUUID(),
    };
  }
}
