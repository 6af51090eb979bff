import { basename, dirname } from 'node:path';
import type { DeadLink, GuideEntry } from '../../core/model/guide.ts';
import { fold } from '../../core/model/names.ts';
import { abridged, capitalised } from '../../core/model/wording.ts';
import { decodeUrlPart } from '../../core/prose/help-links.ts';
import { plainWords } from '../../core/prose/tree.ts';
import { endOf, startOf } from '../markdown/edits.ts';
import { firstField } from '../markdown/front-matter.ts';
import { isIndexFile, stemOf, wordsOfName } from './guide-files.ts';
import type { GuideLinks, LinkedGuide } from './guide-links.ts';
import type { GuideSource } from './guide-selection.ts';
import { pathIn } from './project.ts';
import { mkDocsWordsOf, orderNumbers, type Placed } from './reading-order.ts';
import { isTrue } from './sites/config-files.ts';
import { SourceLines } from './source-lines.ts';

export type ParsedGuide = GuideSource & LinkedGuide;

/** The fields of an entry that place it in the navigation. */
export type Placement = Pick<GuideEntry, 'label' | 'sections' | 'order' | 'notInNavigation' | 'outsideLinks'>;

const LONGEST_SYNOPSIS = 200;
const CHANGELOG = /^(change[-_ ]?log|release[-_ ]?notes|releases|history|changes)\b/i;

/** A changelog's commands and parameters are those of earlier versions, so they are not checked or indexed. */
export const isChangelog = ({ file }: ParsedGuide): boolean => CHANGELOG.test(stemOf(file));

function synopsisOf({ fields, text: { nodes, markdown } }: ParsedGuide): string {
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

/** The title of a guide that has no title of its own. An index page is named after its folder. */
function titleFromPath({ file, path, site }: ParsedGuide): string {
  const wordsOf = site?.tool === 'mkdocs' ? mkDocsWordsOf : wordsOfName;
  if (!isIndexFile(file)) return wordsOf(stemOf(file));
  if (site?.tool === 'mkdocs' && dirname(file) === site.folder) return 'Home';
  return path.includes('/') ? wordsOf(basename(dirname(file))) : 'Overview';
}

/** The guides in their order. A link to another site is stored with the guide before it, or else with the first. */
export function placementsOf(places: Placed<ParsedGuide>[]): Map<ParsedGuide, Placement> {
  const orders = orderNumbers(places.map(({ sections }) => sections));
  const placements = new Map<ParsedGuide, Placement>();
  let outsideLinks: Placement['outsideLinks'] = [];
  for (const [index, { guide, url, label, sections, isHidden }] of places.entries()) {
    const order = orders[index] ?? [];
    if (url && !isHidden) outsideLinks.push({ label, url, sections, order });
    if (!guide) continue;
    if (placements.size > 0) outsideLinks = [];
    const notInNavigation = isHidden === true || isTrue(guide.fields.get('nav_exclude'));
    placements.set(guide, { label, sections, order, notInNavigation, outsideLinks });
  }
  return placements;
}

/** An entry without the commands that the guide calls and mentions. `missing` has the addresses of missing pictures. */
export function entryOf(guide: ParsedGuide, placement: Placement, links: GuideLinks, missing: string[]): GuideEntry {
  const { file, project, path, fields, text, source, site } = guide;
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
  const name = text.title || fields.get('title') || placement.label || fileName;
  // A changelog is often headed with the module's name alone.
  const changelogLabel =
    isChangelog(guide) && !/change|release|history|new/i.test(name) ? capitalised(fold(fileName)) : '';
  const label =
    placement.label || firstField(fields, 'sidebar_label', 'nav_title', 'linktitle', 'title') || changelogLabel;
  const route = site?.routeOf(file, fields);
  return {
    kind: 'guide',
    name,
    path,
    file: pathIn(project, file),
    synopsis: synopsisOf(guide),
    helpFormat: 'markdown',
    language: guide.language,
    ...placement,
    label: label === name ? '' : label,
    unlisted: isTrue(fields.get('unlisted')),
    oldSite: site?.address ?? '',
    oldPath: route && route !== path ? route : '',
    anchors: text.anchors,
    mentions: [],
    calls: [],
    deadLinks: [...new Map(deadLinks.map((link) => [`${link.line} ${link.address}`, link])).values()].sort(
      (a, b) => a.line - b.line,
    ),
    body,
  };
}
