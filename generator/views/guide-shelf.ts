import { createTitler, type GuideFacts, guideUrl } from '../core/model/guide.ts';
import { compareNames, fold } from '../core/model/names.ts';
import type { Summary } from '../core/model/summary.ts';

export interface GuideLink {
  /** Enough to tell it from all others. */
  title: string;
  url: string;
}

/** A guide, or a section with all that it holds. */
export type GuideBranch = { label: string; url: string } | { label: string; branches: GuideBranch[] };

type Shelved = GuideFacts & GuideLink & { name: string };

const MOST_USES_LISTED = 12;

/** A guide without `order` was added by hand, and comes last. */
const inOrder = (a: GuideFacts, b: GuideFacts): number =>
  Number(a.order.length === 0) - Number(b.order.length === 0) ||
  (a.order.map((number, at) => number - (b.order[at] ?? number)).find(Boolean) ?? compareNames(a.path, b.path));

const linkTo = (guide: Shelved | undefined): GuideLink | undefined => guide && { title: guide.title, url: guide.url };

/** The guides of a site, in reading order. Its answers are plain JSON, as the catalog's must be. */
export class GuideShelf {
  readonly #guides: Shelved[];
  readonly #places: Map<string, number>;
  readonly #byFile: Map<string, Shelved>;
  #uses: Map<string, { guide: Shelved; rank: number }[]> | undefined;

  constructor(summaries: Summary[]) {
    const all = summaries.flatMap(({ name, guide }) => (guide ? { ...guide, name, url: guideUrl(guide.path) } : []));
    const titleOf = createTitler(all);
    this.#guides = [...new Map(all.map((guide) => [guide.url, { ...guide, title: titleOf(guide) }])).values()].sort(
      inOrder,
    );
    this.#places = new Map(this.#guides.map(({ url }, at) => [url, at]));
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

  /** The guide at a URL, and those before and after it. */
  around(url: string): { own?: GuideLink; previous?: GuideLink; next?: GuideLink } {
    const at = this.#places.get(url) ?? -1;
    return {
      own: linkTo(this.#guides[at]),
      previous: linkTo(this.#guides[at - 1]),
      next: linkTo(this.#guides[at + 1]),
    };
  }

  /** The guide at a path or, `byFile`, from a file of the repository. `slug` is kept if it has that heading. */
  target(path: string, slug: string, byFile: boolean): { url: string; slug: string } | undefined {
    const guide = byFile ? this.#byFile.get(fold(path)) : this.#guides[this.#places.get(guideUrl(path)) ?? -1];
    return guide && { url: guide.url, slug: guide.anchors.includes(slug) ? slug : '' };
  }

  /** The guides that use a command: first those that are most about it. */
  using(command: string): { guides: GuideLink[]; more: number } {
    this.#uses ??= Map.groupBy(
      this.#guides.flatMap((guide) => guide.mentions.map((name, rank) => ({ name, guide, rank }))),
      ({ name }) => fold(name),
    );
    const uses = (this.#uses.get(fold(command)) ?? []).toSorted((a, b) => a.rank - b.rank);
    const guides = uses.slice(0, MOST_USES_LISTED).flatMap(({ guide }) => linkTo(guide) ?? []);
    return { guides, more: uses.length - guides.length };
  }
}
