import { basename } from 'node:path';
import type { ParsedGuide } from './guide-entry.ts';
import { type GuideRoot, wordsOfName } from './guide-files.ts';
import { inSection, type OrderOptions, type Placed, ReadingOrder } from './reading-order.ts';
import { listedPages, nearestSidebars } from './sites/folder-config.ts';
import type { OldSite } from './sites/old-site.ts';

type Options = Pick<OrderOptions, 'files' | 'cultureFolders'>;

/** The section for the guides that a navigation lacks. */
const OTHERS = 'More';

/** The site that most of some guides belong to. */
function mainSiteOf(guides: ParsedGuide[]): OldSite | undefined {
  const groups = [...Map.groupBy(guides, ({ site }) => site)].sort(([, a], [, b]) => b.length - a.length);
  return groups[0]?.[0];
}

function byFolders(root: GuideRoot, guides: ParsedGuide[], options: Options): Placed<ParsedGuide>[] {
  if (root.isFile) return guides.map((guide) => ({ guide, sections: [], label: '' }));
  const tool = mainSiteOf(guides)?.tool;
  const hasOwnOrder = tool === 'mkdocs' || tool === 'docusaurus';
  const listed = hasOwnOrder ? new Map<string, number>() : listedPages(root, options.files);
  const order = new ReadingOrder<ParsedGuide>({ ...options, tool, listed });
  const { places, others } = order.byNav(tool ? [] : nearestSidebars(root, options.files), guides);
  const hasNav = others.length < guides.length;
  const rest = order.byFolders(root.folder, others);
  return hasNav ? [...places, ...inSection(OTHERS, rest)] : rest;
}

/** The guides of each site that spells out its navigation, in that order, whichever roots they came from. */
function bySiteNavs(guides: ParsedGuide[], options: Options): Map<OldSite, Placed<ParsedGuide>[]> {
  const bySite = new Map<OldSite, Placed<ParsedGuide>[]>();
  for (const [site, members] of Map.groupBy(guides, (guide) => guide.site)) {
    if (!site) continue;
    const order = new ReadingOrder<ParsedGuide>({ ...options, tool: site.tool, listed: new Map() });
    const { places } = order.byNav(site.nav, members);
    if (places.some(({ guide }) => guide)) bySite.set(site, places);
  }
  return bySite;
}

/** All guides in reading order, with the links to other sites that their navigation has. */
export function navigationOf(guides: ParsedGuide[], options: Options): Placed<ParsedGuide>[] {
  const bySite = bySiteNavs(guides, options);
  const inNav = new Set([...bySite.values()].flat().map(({ guide }) => guide));
  // A site with a navigation is one part, and so is each root for the guides outside such sites.
  const parts = Map.groupBy(guides, ({ site, root }) => (site && bySite.has(site) ? site : root));
  const hasSeveralFolders = [...parts.keys()].filter((part) => 'tool' in part || !part.isFile).length > 1;
  return [...parts].flatMap(([part, members]) => {
    const byRoot = Map.groupBy(
      members.filter((guide) => !inNav.has(guide)),
      ({ root }) => root,
    );
    const rest = [...byRoot]
      .flatMap(([root, inRoot]) => byFolders(root, inRoot, options))
      .map((place) => (place.guide?.site?.hides?.(place.guide.file) ? { ...place, isHidden: true } : place));
    const places = 'tool' in part ? [...(bySite.get(part) ?? []), ...inSection(OTHERS, rest)] : rest;
    const isFolder = 'tool' in part || !part.isFile;
    return hasSeveralFolders && isFolder ? inSection(wordsOfName(basename(part.folder)), places) : places;
  });
}
