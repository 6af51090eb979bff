import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';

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
  /** The names in it that may be commands, the most frequent first. */
  mentions: strings,
  calls: list(guideCallSchema),
  deadLinks: list(deadLinkSchema),
  body: text,
});

export type GuideEntry = z.output<typeof guideEntrySchema>;
export type GuideCall = GuideEntry['calls'][number];
export type DeadLink = GuideEntry['deadLinks'][number];

/** What other pages need to know of a guide. */
export type GuideFacts = Pick<GuideEntry, 'path' | 'file' | 'label' | 'sections' | 'order' | 'mentions'>;

export const guideFactsOf = ({ path, file, label, sections, order, mentions }: GuideEntry): GuideFacts => ({
  path,
  file,
  label,
  sections,
  order,
  mentions,
});
