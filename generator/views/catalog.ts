import type { Suggestions } from '../core/binding/pipeline-index.ts';
import type { Attempt, Availability } from '../core/model/availability.ts';
import type { Change } from '../core/model/change.ts';
import type { Entry } from '../core/model/entry.ts';
import type { CommandGroup } from '../core/model/groups.ts';
import { namedGroups } from '../core/model/groups.ts';
import type { ModuleLayout } from '../core/model/layout.ts';
import { byName, fold, isCommand, sameName } from '../core/model/names.ts';
import type { Parameter } from '../core/model/parameter.ts';
import { aliasRestriction } from '../core/model/presence.ts';
import type { CommandHistory, Origins, ReleasesData, Removal, StepChanges } from '../core/model/releases.ts';
import type { SiteInfo } from '../core/model/site.ts';
import type { ModuleOutcome, Snapshot } from '../core/model/snapshot.ts';
import type { Summary } from '../core/model/summary.ts';
import { type PipeData, pipeDataOf } from '../core/query/piped-rows.ts';
import { type GuideBranch, GuideShelf } from './guide-shelf.ts';
import { type Counterpart, Timeline } from './timeline.ts';
import { type Output, TypeCatalog, type Users } from './type-catalog.ts';

export interface CatalogData {
  site: SiteInfo;
  snapshot: Snapshot;
  modules: ModuleLayout<Summary>[];
  guides?: Summary[];
  /** With `--since`. */
  changes?: Change[];
  /** With earlier releases. */
  releases?: ReleasesData;
}

export type PageLink = Pick<Summary, 'kind' | 'name'> & { module: string; url: string; folder?: string };
export type PageSummary = Summary & PageLink;
export type Outcome = Omit<ModuleOutcome, 'files'>;

export interface AliasListing {
  name: string;
  /** The module that has the command, or that exports the alias for a command of another. */
  module: string;
  target: string;
  /** Absent when the site has no page for the command. */
  url?: string;
  /** From `--merge`: "Windows only". */
  only?: string;
}

/**
 * All that a page may know beyond its own entry. A page is rendered again exactly when an answer that it got has
 * changed, so every method takes and returns plain JSON, and should answer no more than was asked.
 */
export class Catalog {
  readonly #data: CatalogData;
  readonly #pages: Map<string, PageSummary[]>;
  readonly #byName: Map<string, PageSummary[]>;
  /** A module's help may call its own commands by their names without its prefix. */
  readonly #unprefixed = new Map<string, PageSummary>();
  readonly #byAlias = new Map<string, PageSummary[]>();
  readonly #changes: Map<string, Change[]>;
  readonly #guides: GuideShelf;
  readonly #timeline: Timeline | undefined;
  #typeCatalog: TypeCatalog | undefined;

  constructor(data: CatalogData) {
    this.#data = data;
    this.#guides = new GuideShelf(data.guides ?? []);
    this.#timeline = data.releases && new Timeline(data.releases);
    this.#pages = new Map(
      data.modules.map(({ name, pages }) => [
        fold(name),
        pages.map(({ url, item }) => ({ ...item, module: name, url })),
      ]),
    );
    const all = this.#allPages();
    this.#byName = Map.groupBy(
      all.filter(({ kind }) => kind !== 'type'),
      ({ name }) => fold(name),
    );
    for (const page of all) {
      if (page.unprefixedName) this.#unprefixed.set(fold(`${page.module}\\${page.unprefixedName}`), page);
      for (const alias of page.aliases.map(fold)) this.#byAlias.set(alias, [...(this.#byAlias.get(alias) ?? []), page]);
    }
    this.#changes = Map.groupBy(data.changes ?? [], ({ module, command }) => fold(`${module}\\${command}`));
  }

  site(): SiteInfo {
    return this.#data.site;
  }

  machine(): Pick<Snapshot, 'powerShell' | 'platform' | 'machines'> {
    const { powerShell, platform, machines } = this.#data.snapshot;
    return { powerShell, platform, machines };
  }

  /** How the common parameters differ between the machines of `--merge`. */
  commonAvailability(): Availability | undefined {
    return this.#data.snapshot.commonAvailability;
  }

  /** What became of a module on each machine, if that is not the same on all. */
  attemptsOf(module: string): Attempt[] {
    return this.#data.snapshot.modules.find(({ name }) => sameName(name, module))?.attempts ?? [];
  }

  commonParameters(): Parameter[] {
    return this.#data.snapshot.commonParameters;
  }

  /** Every module that was tried, also those that failed. */
  outcomes(): Outcome[] {
    return this.#data.snapshot.modules.map(({ files, ...outcome }) => outcome);
  }

  /** Why a module's entries are stale, if they are. */
  staleCause(module: string): string | undefined {
    return this.#data.snapshot.modules.find(({ name, status }) => status === 'stale' && sameName(name, module))?.cause;
  }

  /** The modules that have pages. */
  modules(): {
    name: string;
    description: string;
    published?: boolean;
    fromSource?: boolean;
    availability?: Availability;
  }[] {
    return this.#data.modules.map(({ name, self }) => ({
      name,
      description: self?.synopsis ?? '',
      published: self?.published,
      fromSource: self?.fromSource,
      availability: self?.availability,
    }));
  }

  /** The site's only module, whose front page is then the home page. */
  onlyModule(): string | undefined {
    const [first, second] = this.#data.modules;
    return second ? undefined : first?.name;
  }

  pagesOf(module: string): PageSummary[] {
    return this.#pages.get(fold(module)) ?? [];
  }

  /** The page of a command or topic, or with `orAlias` of an alias's command; the one in `module` if there are several. */
  find(name: string, module: string, orAlias = false): PageLink | undefined {
    const named = this.#byName.get(fold(name)) ?? (orAlias ? this.#byAlias.get(fold(name)) : undefined);
    const page =
      named?.find((one) => sameName(one.module, module)) ??
      this.#unprefixed.get(fold(`${module}\\${name}`)) ??
      named?.[0];
    return page && linkTo(page);
  }

  /** None where nouns group the commands. */
  groupsOf(module: string): CommandGroup[] {
    const self = this.#data.modules.find(({ name }) => sameName(name, module))?.self;
    return namedGroups(this.pagesOf(module).filter(isCommand), this.#data.site.groups ?? [], self?.groups ?? []);
  }

  hasGuides(): boolean {
    return this.#guides.size > 0;
  }

  guides(): ReturnType<GuideShelf['all']> {
    return this.#guides.all();
  }

  guideTree(): GuideBranch[] {
    return this.#guides.tree();
  }

  guidesAround(url: string): ReturnType<GuideShelf['around']> {
    return this.#guides.around(url);
  }

  guideTarget(path: string, slug: string, byFile: boolean): ReturnType<GuideShelf['target']> {
    return this.#guides.target(path, slug, byFile);
  }

  guidesUsing(command: string): ReturnType<GuideShelf['using']> {
    return this.#guides.using(command);
  }

  /** Every page of this name. */
  namesakes(name: string): PageLink[] {
    return (this.#byName.get(fold(name)) ?? []).map(linkTo);
  }

  /** Every alias, in order of name. */
  aliases(): AliasListing[] {
    const own = this.#allPages().flatMap(({ aliases, name: target, module, url, availability }) =>
      aliases.map((name) => ({ name, module, target, url, only: aliasRestriction(availability, name) })),
    );
    const others = this.#data.modules.flatMap(({ name: module, self }) =>
      (self?.otherAliases ?? []).map((alias) => ({
        ...alias,
        module,
        url: this.find(alias.target, module, true)?.url,
        only: aliasRestriction(self?.availability, alias.name),
      })),
    );
    return [...own, ...others].sort(byName);
  }

  /** The pipelines in which the command at `url` is the one piped `from`, or `to`. */
  pipelines(url: string, side: 'from' | 'to'): Suggestions {
    return this.#types().pipelines.suggest(url, side);
  }

  outputs(url: string): Output[] {
    return this.#types().outputs(url);
  }

  /** The page of a type, as `module` means its name. */
  typeUrl(type: string, module: string): string | undefined {
    return this.#types().urlOf(type, module);
  }

  typeUsers(url: string): { givers: Users; takers: Users } {
    return this.#types().users(url);
  }

  pipeData(): PipeData {
    return pipeDataOf(this.#allPages(), this.#data.snapshot.types);
  }

  hasChanges(): boolean {
    return this.#data.changes !== undefined || this.#timeline !== undefined;
  }

  /** Those of `--since`, if it was given. */
  changes(): Change[] | undefined {
    return this.#data.changes;
  }

  /** The changes between releases that this release's page of changes tells. */
  steps(): StepChanges[] {
    return this.#timeline?.data.steps ?? [];
  }

  /** A page in each release; none on a site of one release. */
  counterparts(url: string): Counterpart[] {
    return this.#timeline?.counterparts(url) ?? [];
  }

  historyOf(url: string): CommandHistory | undefined {
    return this.#timeline?.historyOf(url);
  }

  originsOf(url: string): Origins {
    const { added, renamed } = this.historyOf(url) ?? {};
    return { added, renamed };
  }

  removalAt(url: string): Removal | undefined {
    return this.#timeline?.removalAt(url);
  }

  pageAt(url: string): PageLink | undefined {
    const page = this.#allPages().find((one) => one.url === url);
    return page && linkTo(page);
  }

  /** That of `module`, if several have one of this name. */
  aliasNamed(name: string, module: string): AliasListing | undefined {
    const named = this.aliases().filter((alias) => sameName(alias.name, name));
    return named.find((alias) => sameName(alias.module, module)) ?? named[0];
  }

  /** With an empty `command`, the changes to the module as a whole. */
  changesOf(module: string, command: string): Change[] {
    return this.#changes.get(fold(`${module}\\${command}`)) ?? [];
  }

  #types(): TypeCatalog {
    this.#typeCatalog ??= new TypeCatalog(
      this.#allPages(),
      this.#data.snapshot?.types ?? [],
      (name, module) => this.find(name, module, true)?.url,
    );
    return this.#typeCatalog;
  }

  #allPages(): PageSummary[] {
    return [...this.#pages.values()].flat();
  }
}

/** For the view of an entry that stands in no site, as in the terminal. */
export const bareCatalog = (modules: ModuleOutcome[] = []): Catalog =>
  new Catalog({
    site: { title: '', description: '', stylesheets: [], introduction: '' },
    snapshot: { format: 0, powerShell: { version: '', edition: '' }, platform: '', commonParameters: [], modules },
    modules: [],
  });

const linkTo = ({ kind, name, module, url, marks }: PageSummary): PageLink => ({
  kind,
  name,
  module,
  url,
  folder: marks?.folder,
});

/** What the view of a page is made from. */
export interface PageContext {
  /** The page's own, from the site's root. */
  url: string;
  catalog: Catalog;
  /** On the page of a module, command or topic. */
  entry?: Entry;
}
