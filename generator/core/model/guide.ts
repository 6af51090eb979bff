import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';
import { fold } from './names.ts';
import { GUIDES_FOLDER, slugOf } from './urls.ts';

/** A call of any command in a block of PowerShell, as PowerShell's parser read it. `check` binds it. */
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

export const guideEntrySchema = z.object({
  kind: z.literal('guide'),
  /** Its title. */
  name: z.string(),
  /** In its folder of guides, as it is spelled there, without the extension. No two guides have the same. */
  path: z.string(),
  /** The file that it was read from, from the root of its repository. */
  file: text,
  synopsis: text,
  helpFormat: z.literal('markdown').default('markdown'),
  /** What navigation calls it, if that is not its title. */
  label: text,
  /** The sections of the navigation that hold it, the outermost first. */
  sections: strings,
  /** Its place in each of `sections`, and theirs. */
  order: list(z.number()),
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
export type GuideFacts = Pick<GuideEntry, 'path' | 'file' | 'label' | 'sections' | 'order' | 'anchors' | 'mentions'>;

export function guideFactsOf({ path, file, label, sections, order, anchors, mentions }: GuideEntry): GuideFacts {
  return { path, file, label, sections, order, anchors, mentions };
}

/** Guides are in no module. Where pages are handled module by module, they go under this name. */
export const NO_MODULE = '';
export const GUIDES_TITLE = 'Guides';
export const GUIDES_INDEX = `${GUIDES_FOLDER}/index.html`;

const stepOf = (name: string): string => (fold(name) === 'index' ? 'index' : slugOf(name.trim().replace(/\s+/g, '-')));

export const guideUrl = (path: string): string => `${GUIDES_FOLDER}/${path.split('/').map(stepOf).join('/')}.html`;

/** The first page of the guides, where none of them is. */
export const bareIndex = (): GuideEntry => guideEntrySchema.parse({ kind: 'guide', name: GUIDES_TITLE, path: 'index' });

/** Many guides are called "Overview". Away from their own pages, those are told apart by their sections. */
export function createTitler(guides: { name: string }[]): (guide: Pick<GuideEntry, 'name' | 'sections'>) => string {
  const named = Map.groupBy(guides, ({ name }) => fold(name));
  return ({ name, sections }) => {
    const section = sections.findLast((one) => fold(one) !== fold(name));
    return section && (named.get(fold(name))?.length ?? 0) > 1 ? `${section}: ${name}` : name;
  };
}
