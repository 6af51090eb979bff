import { dirname } from 'node:path';
import type { GuideEntry } from '../../core/model/guide.ts';
import { headingSlugs } from '../../core/prose/markdown.ts';
import { realPath } from '../../system/paths.ts';
import { readTextFile } from '../files/text-file.ts';
import { readTopic } from '../help/topics/topics.ts';
import { Attachments } from '../markdown/attachments.ts';
import { MarkdownDocument } from '../markdown/document.ts';
import { readFrontMatter } from '../markdown/front-matter.ts';
import { type CallsIn, callsOrNone } from '../pwsh/calls.ts';
import { codeBlocksIn, guideCallsOf, mentionsIn } from './guide-code.ts';
import { Downloads } from './guide-downloads.ts';
import { entryOf, isChangelog, type ParsedGuide, placementsOf } from './guide-entry.ts';
import { createPathAssigner, type GuideRoot, isPartial } from './guide-files.ts';
import { GuideLinks, type LinkTargets } from './guide-links.ts';
import { navigationOf } from './guide-navigation.ts';
import { GuideAttachments, withOwnPictures } from './guide-pictures.ts';
import { GuideSelection, type GuideSource, leftOutWarning, type SelectionOptions } from './guide-selection.ts';
import { anchorFinder, type GuideText, readGuideText } from './guide-text.ts';
import { pathIn } from './project.ts';
import type { HelpFile, ReferencePages } from './reference-pages.ts';
import { ConfigFiles, isFalse } from './sites/config-files.ts';
import { SiteFinder } from './sites/site-finder.ts';

export interface GuideOptions extends SelectionOptions {
  repository?: string;
  /** The address of the new site. */
  siteAddress?: string;
  parse: CallsIn;
}

export interface Guides {
  entries: GuideEntry[];
  /** The pictures and downloads, by their path in the content folder. */
  pictures: Map<string, Buffer>;
  /** The files among the guides that are help. */
  helpFiles: Map<string, HelpFile>;
  /** The other files on which the guides depend: configs, pictures and includes. */
  inputs: string[];
}

const INCLUDES_FOLDER = /(^|\/)(includes?|snippets|partials)\//i;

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

/** Identifies the help that guides link to. Each file is read once. */
function createHelpFinder(pages: ReferencePages): LinkTargets['helpIn'] {
  const known = new Map<string, ReturnType<LinkTargets['helpIn']>>();
  return (file) => {
    if (known.has(file)) return known.get(file);
    known.set(file, undefined);
    try {
      const { fields, body } = readFrontMatter(readTextFile(file));
      const help = pages.identify(file, fields, body);
      known.set(file, help?.kind === 'topic' ? { ...help, findAnchor: topicAnchors(file, body, fields) } : help);
    } catch {
      // A file that cannot be read is linked to like any other file of the repository.
    }
    return known.get(file);
  };
}

/** Parses the guides, and leaves out those that are only parts of others. */
function parseGuides(sources: GuideSource[], attachments: Attachments, options: GuideOptions): ParsedGuide[] {
  const assignPath = createPathAssigner();
  const guides = sources.flatMap((guide) => {
    const { file, root, body, fields } = guide;
    const { project } = root;
    try {
      const local = withOwnPictures(body, options.repository, project, pathIn(dirname(file), project));
      return { ...guide, project, text: readGuideText(local, fields, file, attachments), path: assignPath(root, file) };
    } catch (error) {
      options.reporter.warn(leftOutWarning(file, error));
      return [];
    }
  });
  const isPart = ({ file, path, root }: ParsedGuide): boolean =>
    !root.isFile && (INCLUDES_FOLDER.test(path) || isPartial(file)) && attachments.searchedFiles.has(file);
  return guides.filter((guide) => !isPart(guide));
}

/** Reads Markdown files into entries, in reading order. A file that cannot be read is left out with a warning. */
export async function readGuides(roots: GuideRoot[], options: GuideOptions): Promise<Guides> {
  const { pages, reporter, repository, siteAddress } = options;
  const files = new ConfigFiles(reporter.warn);
  const selection = new GuideSelection(new SiteFinder(files), options);
  const attachments = new GuideAttachments(roots.map(({ project }) => project));
  const downloads = new Downloads(reporter.notice);
  const sources = roots.flatMap((root) => selection.guidesIn(root));
  const parsed = parseGuides(sources, attachments, options);
  const placements = placementsOf(navigationOf(parsed, { files, cultureFolders: selection.cultureFolders }));
  const guides = [...placements.keys()];
  const helpIn = createHelpFinder(pages);
  const links = new GuideLinks({ guides, pages, helpIn, attachments, downloads, repository, siteAddress });
  const blocksByGuide = guides.map((guide) =>
    isChangelog(guide) || isFalse(guide.fields.get('check')) ? [] : codeBlocksIn(guide.text.nodes),
  );
  const rawCalls = await callsOrNone(options.parse, blocksByGuide.flat(), (reason) =>
    reporter.warn(`PowerShell could not parse the code of the guides, so check passes over it: ${reason}`),
  );

  let firstBlock = 0;
  const entries = [...placements].map(([guide, placement], index) => {
    const { file, source, text } = guide;
    const blocks = blocksByGuide[index] ?? [];
    const calls = guideCallsOf(source, blocks, rawCalls.slice(firstBlock, firstBlock + blocks.length), pages);
    firstBlock += blocks.length;
    const mentions = isChangelog(guide) ? [] : mentionsIn(text.nodes, calls, pages);
    return { ...entryOf(guide, placement, links, attachments.missing.get(realPath(file)) ?? []), calls, mentions };
  });
  for (const message of attachments.notices) reporter.notice(message);
  return {
    entries,
    pictures: new Map([...attachments.pictures, ...downloads.files]),
    helpFiles: selection.helpFiles,
    inputs: [...files.paths, ...attachments.searchedFiles],
  };
}
