import { dirname } from 'node:path';
import type { GuideEntry } from '../../core/model/guide.ts';
import { headingSlugs } from '../../core/prose/markdown.ts';
import type { FileMemo } from '../../system/file-memo.ts';
import { realPath } from '../../system/paths.ts';
import { readTextFile } from '../files/text-file.ts';
import { openMarkdown } from '../help/markdown/open-help.ts';
import { readTopic } from '../help/topics/topics.ts';
import { Attachments } from '../markdown/attachments.ts';
import { NO_SITE } from '../markdown/dialect.ts';
import { readFrontMatter } from '../markdown/front-matter.ts';
import { type CallsIn, callsOrNone } from '../pwsh/calls.ts';
import { guideCallsOf, mentionsIn } from './guide-code.ts';
import { Downloads } from './guide-downloads.ts';
import { entryOf, isChangelog, type ParsedGuide, placementsOf } from './guide-entry.ts';
import { createPathAssigner, type GuideRoot, isPartial } from './guide-files.ts';
import { GuideLinks, type LinkTargets } from './guide-links.ts';
import { navigationOf } from './guide-navigation.ts';
import { GuideParser } from './guide-parser.ts';
import { GuideSelection, type GuideSource, leftOutWarning, type SelectionOptions } from './guide-selection.ts';
import { anchorFinder, type Guide, readGuide } from './guide-text.ts';
import { createAnchorFinder } from './old-anchors.ts';
import type { HelpFile, ReferencePages } from './reference-pages.ts';
import { ConfigFiles, isFalse } from './sites/config-files.ts';
import { SiteFinder } from './sites/site-finder.ts';

export interface GuideOptions extends SelectionOptions {
  repository?: string;
  /** The address of the new site. */
  siteAddress?: string;
  parse: CallsIn;
  /** Keeps what was parsed for the next run. */
  memo?: FileMemo;
}

export interface Guides {
  entries: GuideEntry[];
  /** The pictures and downloads, by their path in the content folder. */
  pictures: Map<string, Buffer>;
  /** The files among the guides that are help. */
  helpFiles: Map<string, HelpFile>;
}

const INCLUDES_FOLDER = /(^|\/)(includes?|snippets|partials)\//i;

/**
 * A link may point at any heading of a topic's file, but the topic's page lacks the headings of the title and summary.
 */
function topicAnchors(file: string, source: string): Guide['findAnchor'] {
  const attachments = new Attachments([dirname(file)]);
  const written = readGuide(source, file, { dialect: NO_SITE, attachments });
  const topic = readTopic(file, (path) => openMarkdown(path, attachments, () => (address) => address));
  const findOnPage = anchorFinder([...headingSlugs(topic.body)].map((slug) => [slug, slug]));
  return (fragment) => {
    const slug = written.findAnchor(fragment);
    return slug && (findOnPage(slug) ?? '');
  };
}

/** Identifies the help that guides link to. Each file is read once. */
function createHelpFinder(pages: ReferencePages): LinkTargets['helpIn'] {
  const known = new Map<string, ReturnType<LinkTargets['helpIn']>>();
  return (file) => {
    if (known.has(file)) return known.get(file);
    known.set(file, undefined);
    try {
      const source = readTextFile(file);
      const { fields, body } = readFrontMatter(source);
      const help = pages.identify(file, fields, body);
      known.set(file, help?.kind === 'topic' ? { ...help, findAnchor: topicAnchors(file, source) } : help);
    } catch {
      // A file that cannot be read is linked to like any other file of the repository.
    }
    return known.get(file);
  };
}

/** Parses the guides, and leaves out those that are only parts of others. */
function parseGuides(sources: GuideSource[], parser: GuideParser, options: GuideOptions): ParsedGuide[] {
  const assignPath = createPathAssigner();
  const guides = sources.flatMap((guide) => {
    const { file, root } = guide;
    try {
      const outline = parser.outlineOf(guide);
      const findAnchor = createAnchorFinder(outline);
      return { ...guide, project: root.project, path: assignPath(root, file), outline, findAnchor };
    } catch (error) {
      options.reporter.warn(leftOutWarning(file, error));
      return [];
    }
  });
  const included = new Set(guides.flatMap(({ outline }) => outline.includedFiles));
  const isPart = ({ file, path, root }: ParsedGuide): boolean =>
    !root.isFile && (INCLUDES_FOLDER.test(path) || isPartial(file)) && included.has(realPath(file));
  return guides.filter((guide) => !isPart(guide));
}

/** Reads Markdown files into entries, in reading order. A file that cannot be read is left out with a warning. */
export async function readGuides(roots: GuideRoot[], options: GuideOptions): Promise<Guides> {
  const { pages, reporter, repository, siteAddress } = options;
  const files = new ConfigFiles(reporter.warn);
  const selection = new GuideSelection(new SiteFinder(files, repository), options);
  const projects = roots.map(({ project }) => project);
  const parser = new GuideParser(projects, repository, options.memo);
  const { attachments } = parser;
  const downloads = new Downloads(reporter.notice);
  const sources = roots.flatMap((root) => selection.guidesIn(root));
  const parsed = parseGuides(sources, parser, options);
  const placements = placementsOf(navigationOf(parsed, { files, cultureFolders: selection.cultureFolders }));
  const guides = [...placements.keys()];
  const helpIn = createHelpFinder(pages);
  const links = new GuideLinks({ guides, pages, helpIn, attachments, downloads, siteAddress });
  const blocksByGuide = guides.map((guide) =>
    isChangelog(guide) || isFalse(guide.fields.get('check')) ? [] : guide.outline.codeBlocks,
  );
  const rawCalls = await callsOrNone(
    options.parse,
    blocksByGuide.flat().map(({ code, names }) => ({ code, names })),
    (reason) => reporter.warn(`PowerShell could not parse the code of the guides, so check passes over it: ${reason}`),
  );

  let firstBlock = 0;
  const entries = [...placements].map(([guide, placement], index) => {
    const blocks = blocksByGuide[index] ?? [];
    const calls = guideCallsOf(blocks, rawCalls.slice(firstBlock, firstBlock + blocks.length), pages);
    firstBlock += blocks.length;
    const mentions = isChangelog(guide) ? [] : mentionsIn(guide.outline.commandNames, calls, pages);
    return { ...entryOf(guide, placement, links, parser), calls, mentions };
  });
  for (const message of attachments.notices) reporter.notice(message);
  return {
    entries,
    pictures: new Map([...attachments.pictures, ...downloads.files]),
    helpFiles: selection.helpFiles,
  };
}
