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
import type { CommandHistory, Origins, ReleaseChanges, ReleasesData, Removal } from '../core/model/releases.ts';
import type { SiteInfo } from '../core/model/site.ts';
import type { ModuleOutcome, Snapshot } from '../core/model/snapshot.ts';
import type { Summary } from '../core/model/summary.ts';
import { type PipeData, pipeDataOf } from '../core/query/piped-rows.ts';
import { type GuideBranch, GuideIndex } from './guide-index.ts';
import { type Counterpart, Timeline } from './timeline.ts';
import { type Output, TypeCatalog, type TypeUsers } from './type-catalog.ts';

export interface CatalogData {
  site: SiteInfo;
  snapshot: Snapshot;
  modules: ModuleLayout<Summary>[];
  guides?: Summary[];
  /** The changes since an earlier snapshot. Present with `--since`. */
  changes?: Change[];
  /** Present when the site also has earlier releases. */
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
  /** Where the alias exists, such as "Windows only", if the machines of `--merge` differ. */
  only?: string;
}

/**
 * Everything that a page may look up beyond its own entry. The render cache records each call, and renders a page
 * again when a result has changed. So every method takes and returns plain JSON, and should return no more than the
 * caller needs.
 */
export class Catalog {
  readonly #data: CatalogData;
  readonly #pages: Map<string, PageSummary[]>;
  readonly #byName: Map<string, PageSummary[]>;
  /** A module's help may call its own commands by their names without its prefix. */
  readonly #unprefixed = new Map<string, PageSummary>();
  readonly #byAlias = new Map<string, PageSummary[]>();
  readonly #changes: Map<string, Change[]>;
  readonly #guides: GuideIndex;
  readonly #timeline: Timeline | undefined;
  #typeCatalog: TypeCatalog | undefined;

  constructor(data: CatalogData) {
    this.#data = data;
    this.#guides = new GuideIndex(data.guides ?? []);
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
    const { site } = this.#data;
    return site.title ? site : { ...site, title: this.onlyModule() ?? 'Cmdlet Atlas' };
  }

  machine(): Pick<Snapshot, 'powerShell' | 'platform' | 'machines'> {
    const { powerShell, platform, machines } = this.#data.snapshot;
    return { powerShell, platform, machines };
  }

  /** How the common parameters differ between the machines of `--merge`. */
  commonAvailability(): Availability | undefined {
    return this.#data.snapshot.commonAvailability;
  }

  /** The result of reading a module on each machine. Empty if the result is the same on all machines. */
  attemptsOf(module: string): Attempt[] {
    return this.#data.snapshot.modules.find(({ name }) => sameName(name, module))?.attempts ?? [];
  }

  commonParameters(): Parameter[] {
    return this.#data.snapshot.commonParameters;
  }

  /** The result for every module that the snapshot tried to read, including failures. */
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
    projectUri?: string;
    fromSource?: boolean;
    availability?: Availability;
  }[] {
    return this.#data.modules.map(({ name, self }) => ({
      name,
      description: self?.synopsis ?? '',
      published: self?.published,
      projectUri: self?.projectUri,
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

  /**
   * Finds the page of a command or topic. With `orAlias`, the name may be an alias. A page in `module` wins over
   * others of the same name.
   */
  find(name: string, module: string, orAlias = false): PageLink | undefined {
    const named = this.#byName.get(fold(name)) ?? (orAlias ? this.#byAlias.get(fold(name)) : undefined);
    const page =
      named?.find((candidate) => sameName(candidate.module, module)) ??
      this.#unprefixed.get(fold(`${module}\\${name}`)) ??
      named?.[0];
    return page && linkTo(page);
  }

  /** The command groups that the author named. Empty when commands are grouped by noun. */
  groupsOf(module: string): CommandGroup[] {
    const self = this.#data.modules.find(({ name }) => sameName(name, module))?.self;
    return namedGroups(this.pagesOf(module).filter(isCommand), this.#data.site.groups ?? [], self?.groups ?? []);
  }

  groupIntroductions(module: string): NonNullable<Summary['groupIntroductions']> {
    return this.#data.modules.find(({ name }) => sameName(name, module))?.self?.groupIntroductions ?? [];
  }

  hasCommands(): boolean {
    return this.#data.modules.some(({ pages }) => pages.some(({ item }) => isCommand(item)));
  }

  hasAliases(): boolean {
    return this.#byAlias.size > 0 || this.#data.modules.some(({ self }) => self?.otherAliases?.length);
  }

  hasGuides(): boolean {
    return this.#guides.size > 0;
  }

  guides(): ReturnType<GuideIndex['all']> {
    return this.#guides.all();
  }

  /** Whether the page at a URL is to stay out of lists of the site's pages. */
  isUnlisted(url: string): boolean {
    return this.#guides.isUnlisted(url);
  }

  oldSites(): string[] {
    return this.#guides.oldSites();
  }

  guideAtOldAddress(url: string, fragment: string): ReturnType<GuideIndex['atOldAddress']> {
    return this.#guides.atOldAddress(url, fragment);
  }

  guideTree(): GuideBranch[] {
    return this.#guides.tree();
  }

  guidesAround(url: string): ReturnType<GuideIndex['around']> {
    return this.#guides.around(url);
  }

  guideTarget(path: string, slug: string, byFile: boolean): ReturnType<GuideIndex['target']> {
    return this.#guides.target(path, slug, byFile);
  }

  guidesUsing(command: string): ReturnType<GuideIndex['using']> {
    return this.#guides.using(command);
  }

  /** Every page with this name, in any module. */
  namesakes(name: string): PageLink[] {
    return (this.#byName.get(fold(name)) ?? []).map(linkTo);
  }

  /** Every alias, in order of name. */
  aliases(): AliasListing[] {
    const commandAliases = this.#allPages().flatMap(({ aliases, name: target, module, url, availability }) =>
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
    return [...commandAliases, ...others].sort(byName);
  }

  /** Suggested pipelines in which the command at `url` is the source (`from`) or the receiver (`to`). */
  pipelines(url: string, side: 'from' | 'to'): Suggestions {
    return this.#types().pipelines.suggest(url, side);
  }

  /** Whether objects can be piped into a command. A filter takes them without a parameter. */
  takesInput(name: string, url: string): boolean {
    const command = this.#byName.get(fold(name))?.find((page) => page.url === url);
    return command?.intake !== undefined || command?.kind === 'filter';
  }

  outputs(url: string): Output[] {
    return this.#types().outputs(url);
  }

  /** The URL of a type's page. The type's name is resolved from within `module`. */
  typeUrl(type: string, module: string): string | undefined {
    return this.#types().urlOf(type, module);
  }

  typeUsers(url: string): { producers: TypeUsers; consumers: TypeUsers } {
    return this.#types().users(url);
  }

  pipeData(): PipeData {
    return pipeDataOf(this.#allPages(), this.#data.snapshot.types);
  }

  hasChanges(): boolean {
    return this.#data.changes !== undefined || this.#timeline !== undefined;
  }

  /** The changes since the snapshot of `--since`, if that flag was given. */
  changes(): Change[] | undefined {
    return this.#data.changes;
  }

  /** The changes from each release to the next, for this release's page of changes. */
  steps(): ReleaseChanges[] {
    return this.#timeline?.data.steps ?? [];
  }

  /** The matching page in each release. Empty on a site of a single release. */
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
    const page = this.#allPages().find((candidate) => candidate.url === url);
    return page && linkTo(page);
  }

  /** Finds an alias. The alias of `module` wins over others of the same name. */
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

/** A catalog without pages, for showing an entry outside a site, as the terminal does. */
export const emptyCatalog = (modules: ModuleOutcome[] = []): Catalog =>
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

/** The input from which a page's view is made. */
export interface PageContext {
  /** The page's URL, from the site's root. */
  url: string;
  catalog: Catalog;
  /** The entry that the page documents. Absent on site-wide pages, such as the home page. */
  entry?: Entry;
}
