import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';
import { fold } from './names.ts';
import { GUIDES_FOLDER, slugOf } from './urls.ts';

/** A call of any command in a PowerShell code block, as PowerShell's parser read it. `check` binds these calls. */
const guideCallSchema = z.object({
  line: z.number(),
  command: z.string(),
  splatted: flag,
  /** A parameter, the constants of an argument, or both where a colon joins them. */
  elements: list(z.object({ parameter: z.string().optional(), values: z.array(z.string()).optional() })),
});

/** An address in a guide's file that leads nowhere. */
const deadLinkSchema = z.object({
  line: z.number(),
  kind: z.enum(['link', 'anchor', 'picture']),
  address: z.string(),
});

/** A link to another site in the navigation of the guides. It is placed as a guide is. */
const outsideLinkSchema = z.object({ label: z.string(), url: z.string(), sections: strings, order: list(z.number()) });

export const guideEntrySchema = z.object({
  kind: z.literal('guide'),
  /** The guide's title. */
  name: z.string(),
  /** The path below the guides' folder, in its own letter case and without the extension. It is unique. */
  path: z.string(),
  /** The source file, relative to the root of the repository. */
  file: text,
  synopsis: text,
  helpFormat: z.literal('markdown').default('markdown'),
  /** The language of its prose, such as `de-DE`. Absent for English, and where nothing tells. */
  language: z.string().optional(),
  /** The name in the navigation, if that differs from the title. */
  label: text,
  /** The navigation sections that contain the guide, the outermost first. */
  sections: strings,
  /** The position of each of `sections` in its parent, and then the guide's own position. */
  order: list(z.number()),
  /** It is not in the navigation, but search and the sitemap have it. */
  notInNavigation: flag,
  /** The links to other sites that stand beside it in the navigation. */
  outsideLinks: list(outsideLinkSchema),
  /** Only a link leads to it: it is not in the navigation, search or the sitemap. */
  unlisted: flag,
  /** The address of the site that published it before. */
  oldSite: text,
  /** Its path on that site, without the extension, if that differs from `path`. */
  oldPath: text,
  /** The slugs of its headings. */
  anchors: strings,
  /** The commands and topics that it names, in lower case, the most frequent first. */
  mentions: strings,
  calls: list(guideCallSchema),
  deadLinks: list(deadLinkSchema),
  body: text,
});

export type GuideEntry = z.output<typeof guideEntrySchema>;
export type GuideCall = GuideEntry['calls'][number];
export type DeadLink = GuideEntry['deadLinks'][number];

/** What other pages need to know of a guide. */
export type GuideFacts = Omit<
  GuideEntry,
  'kind' | 'name' | 'synopsis' | 'helpFormat' | 'language' | 'calls' | 'deadLinks' | 'body'
>;

export function guideFactsOf(entry: GuideEntry): GuideFacts {
  const { kind, name, synopsis, helpFormat, language, calls, deadLinks, body, ...facts } = entry;
  return facts;
}

/** Guides are in no module. Where pages are handled module by module, they go under this name. */
export const NO_MODULE = '';
export const GUIDES_TITLE = 'Guides';
export const GUIDES_INDEX = `${GUIDES_FOLDER}/index.html`;

const segmentSlug = (name: string): string =>
  fold(name) === 'index' ? 'index' : slugOf(name.trim().replace(/\s+/g, '-'));

export const guideUrl = (path: string): string => `${GUIDES_FOLDER}/${path.split('/').map(segmentSlug).join('/')}.html`;

/** The empty index page that is used when no guide is the index. */
export const emptyGuideIndex = (): GuideEntry =>
  guideEntrySchema.parse({ kind: 'guide', name: GUIDES_TITLE, path: 'index' });

/**
 * Makes titles for use in links and lists. Guides that share a title, such as "Overview", get their section in front.
 */
export function createGuideTitler(
  guides: { name: string }[],
): (guide: Pick<GuideEntry, 'name' | 'sections'>) => string {
  const named = Map.groupBy(guides, ({ name }) => fold(name));
  return ({ name, sections }) => {
    const section = sections.findLast((heading) => fold(heading) !== fold(name));
    return section && (named.get(fold(name))?.length ?? 0) > 1 ? `${section}: ${name}` : name;
  };
}
