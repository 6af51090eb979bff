import { PipelineIndex } from '../core/binding/pipeline-index.ts';
import type { CommandRef } from '../core/binding/pipeline-types.ts';
import { itemType, TypeTable } from '../core/binding/pipeline-types.ts';
import { isSource } from '../core/binding/pipeline-worth.ts';
import { byName, compareNames, fold, isCommand } from '../core/model/names.ts';
import type { Summary } from '../core/model/summary.ts';
import type { Shape, SharedShape } from '../core/model/type-entry.ts';

type Page = Summary & { module: string; url: string };

const MOST_USERS = 20;
const MOST_SHOWN_OUTPUTS = 4;
const MOST_PROPERTIES = 120;

/** What comes out of a command. */
export interface Output {
  name: string;
  /** The page of one of the modules' own types. */
  url?: string;
  shown: string[];
  /** Those of `shown` first. */
  properties: [name: string, type: string][];
  total: number;
}

/** A command that gives or takes a type, or `as` one of its relatives. */
export interface User extends CommandRef {
  url: string;
  as?: string;
  parameters: { name: string; property?: string }[];
}

export interface Users {
  nearest: User[];
  more: boolean;
}

/** The catalog's answers about types and pipelines. */
export class TypeCatalog {
  readonly pipelines: PipelineIndex;
  readonly #table: TypeTable;
  readonly #pages: Map<string, Page>;
  readonly #urls = new Map<Shape, string>();
  readonly #givers = new Map<Shape, User[]>();
  readonly #takers = new Map<Shape, User[]>();

  constructor(pages: Page[], shared: SharedShape[], resolve: (name: string, module: string) => string | undefined) {
    this.#pages = new Map(pages.map((page) => [page.url, page]));
    const own = pages.flatMap(({ shape, module, url }) => {
      const placed = shape && { ...shape, modules: [module] };
      if (placed) this.#urls.set(placed, url);
      return placed ?? [];
    });
    this.#table = new TypeTable([...own, ...shared]);
    const commands = pages.filter(isCommand);
    this.pipelines = new PipelineIndex(commands, this.#table, resolve);
    if (own.length > 0) for (const command of commands) this.#addUser(command);
  }

  urlOf(type: string, module: string): string | undefined {
    const shape = this.#table.find(itemType(type), module);
    return shape && this.#urls.get(shape);
  }

  outputs(url: string): Output[] {
    const { yields = [], module } = this.#pages.get(url) ?? {};
    const outputs = yields.flatMap((given) => {
      const { name, shape, properties } = this.#table.piped(given, module);
      if (!shape || properties.size === 0) return [];
      for (const hidden of shape.hidden) properties.delete(fold(hidden));
      const first = shape.shown.flatMap((one) =>
        properties.has(fold(one)) ? [properties.get(fold(one)) as [string, string]] : [],
      );
      const all = [...new Set([...first, ...[...properties.values()].sort(([a], [b]) => compareNames(a, b))])];
      return {
        name,
        url: this.#urls.get(shape),
        shown: first.map(([one]) => one),
        properties: all.slice(0, MOST_PROPERTIES),
        total: all.length,
      };
    });
    return [...new Map(outputs.map((output) => [output.name, output])).values()].slice(0, MOST_SHOWN_OUTPUTS);
  }

  /** For the type whose page is at `url`. */
  users(url: string): { givers: Users; takers: Users } {
    const { name = '', module = '' } = this.#pages.get(url) ?? {};
    const shape = this.#table.find(name, module);
    if (!shape) return { givers: { nearest: [], more: false }, takers: { nearest: [], more: false } };
    const nearest = (users: User[]): Users => {
      const rankOf = (user: User): number => 2 * +(user.module !== module) + +(user.as !== undefined);
      const distinct = [...Map.groupBy(users, (user) => user.url).values()].map(([first]) => first as User);
      const sorted = distinct.sort((a, b) => rankOf(a) - rankOf(b) || byName(a, b));
      return { nearest: sorted.slice(0, MOST_USERS), more: sorted.length > MOST_USERS };
    };
    const givers = nearest(this.#givers.get(shape) ?? []);
    const ofBases = shape.assignableTo.flatMap((base) =>
      (this.#takers.get(this.#table.find(base, module) as Shape) ?? []).map((user) => ({ ...user, as: base })),
    );
    const giver = givers.nearest.find((user) => isSource(user.name)) ?? givers.nearest[0];
    const piped = (giver ? this.pipelines.suggest(giver.url, 'from').lines : []).flatMap(
      ({ to, type, feeds }): User[] => {
        const page = this.#pages.get(to.url ?? '');
        const parameters = feeds.flatMap(({ parameter, property }) => (property ? { name: parameter, property } : []));
        return page && type === name && parameters.length > 0
          ? [{ name: page.name, module: page.module, url: page.url, parameters }]
          : [];
      },
    );
    return { givers, takers: nearest([...(this.#takers.get(shape) ?? []), ...ofBases, ...piped]) };
  }

  #addUser({ name, module, url, yields = [], uses = [] }: Page): void {
    const add = (users: Map<Shape, User[]>, type: string, user: Pick<User, 'as' | 'parameters'>): void => {
      const shape = this.#table.find(type, module);
      if (!shape || !this.#urls.has(shape)) return;
      if (!users.has(shape)) users.set(shape, []);
      users.get(shape)?.push({ name, module, url, ...user });
    };
    for (const { type } of yields) {
      add(this.#givers, type, { parameters: [] });
      for (const base of this.#table.find(type, module)?.assignableTo ?? [])
        add(this.#givers, base, { as: type, parameters: [] });
    }
    for (const [type, ...names] of uses) add(this.#takers, type, { parameters: names.map((one) => ({ name: one })) });
  }
}
