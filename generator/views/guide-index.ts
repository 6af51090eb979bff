import { createGuideTitler, type GuideFacts, guideUrl } from '../core/model/guide.ts';
import { compareNames, fold } from '../core/model/names.ts';
import type { Summary } from '../core/model/summary.ts';

export interface GuideLink {
  /** A title that is unique among the site's guides. */
  title: string;
  url: string;
}

/** A guide, or a section with all that it holds. */
export type GuideBranch = { label: string; url: string } | { label: string; branches: GuideBranch[] };

type IndexedGuide = GuideFacts & GuideLink & { name: string };

const MOST_USES_LISTED = 12;

/**
 * Compares guides by reading order. A guide without `order` was added to the content folder by hand, and comes last.
 */
function inOrder(a: GuideFacts, b: GuideFacts): number {
  const unorderedLast = Number(a.order.length === 0) - Number(b.order.length === 0);
  if (unorderedLast !== 0) return unorderedLast;
  const firstDifference = a.order.map((number, level) => number - (b.order[level] ?? number)).find(Boolean);
  return firstDifference ?? compareNames(a.path, b.path);
}

const linkTo = (guide: IndexedGuide | undefined): GuideLink | undefined =>
  guide && { title: guide.title, url: guide.url };

/** The guides of a site, in reading order. Like the catalog's methods, its methods return plain JSON. */
export class GuideIndex {
  readonly #guides: IndexedGuide[];
  readonly #indexByUrl: Map<string, number>;
  readonly #byFile: Map<string, IndexedGuide>;
  #mentionsByCommand: Map<string, { guide: IndexedGuide; rank: number }[]> | undefined;

  constructor(summaries: Summary[]) {
    const all = summaries.flatMap(({ name, guide }) => (guide ? { ...guide, name, url: guideUrl(guide.path) } : []));
    const titleOf = createGuideTitler(all);
    this.#guides = [...new Map(all.map((guide) => [guide.url, { ...guide, title: titleOf(guide) }])).values()].sort(
      inOrder,
    );
    this.#indexByUrl = new Map(this.#guides.map(({ url }, index) => [url, index]));
    this.#byFile = new Map(this.#guides.map((guide) => [fold(guide.file), guide]));
  }

  get size(): number {
    return this.#guides.length;
  }

  all(): (GuideLink & { path: string })[] {
    return this.#guides.map(({ title, url, path }) => ({ title, url, path }));
  }

  tree(): GuideBranch[] {
    const top: GuideBranch[] = [];
    for (const { sections, label, name, url } of this.#guides) {
      let branches = top;
      for (const section of sections) {
        const last = branches.at(-1);
        const open = last && 'branches' in last && last.label === section ? last : { label: section, branches: [] };
        if (open !== last) branches.push(open);
        branches = open.branches;
      }
      branches.push({ label: label || name, url });
    }
    return top;
  }

  /** The guide at a URL, with the previous and the next guide. */
  around(url: string): { own?: GuideLink; previous?: GuideLink; next?: GuideLink } {
    const index = this.#indexByUrl.get(url) ?? -1;
    return {
      own: linkTo(this.#guides[index]),
      previous: linkTo(this.#guides[index - 1]),
      next: linkTo(this.#guides[index + 1]),
    };
  }

  /**
   * Resolves a link to a guide. `path` is the guide's path on the site or, with `byFile`, its file in the repository.
   * `slug` is dropped unless the guide has that heading.
   */
  target(path: string, slug: string, byFile: boolean): { url: string; slug: string } | undefined {
    const guide = byFile ? this.#byFile.get(fold(path)) : this.#guides[this.#indexByUrl.get(guideUrl(path)) ?? -1];
    return guide && { url: guide.url, slug: guide.anchors.includes(slug) ? slug : '' };
  }

  /** The guides that mention a command. Guides in which it ranks highest among the mentioned commands come first. */
  using(command: string): { guides: GuideLink[]; more: number } {
    this.#mentionsByCommand ??= Map.groupBy(
      this.#guides.flatMap((guide) => guide.mentions.map((name, rank) => ({ name, guide, rank }))),
      ({ name }) => fold(name),
    );
    const uses = (this.#mentionsByCommand.get(fold(command)) ?? []).toSorted((a, b) => a.rank - b.rank);
    const guides = uses.slice(0, MOST_USES_LISTED).flatMap(({ guide }) => linkTo(guide) ?? []);
    return { guides, more: uses.length - guides.length };
  }
}
