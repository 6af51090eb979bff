import { digest, digestOf } from '../../system/digest.ts';
import type { Catalog } from '../../views/catalog.ts';

/** A call of a catalog method on which a page depends, as JSON: `["pagesOf","Pester"]`. */
export type Dependency = string;

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** Records the catalog calls that a page makes, so that a later build can tell whether their results have changed. */
export class DependencyTracker {
  readonly #catalog: Methods;
  readonly #resultDigests = new Map<Dependency, string>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog as unknown as Methods;
  }

  /** A catalog that adds each call to `dependencies`. */
  trackingCatalog(dependencies: Set<Dependency>): Catalog {
    const call = (method: string, args: unknown[]): unknown => {
      // Drop trailing undefined arguments: JSON would turn them into null, which does not select a default value.
      const givenArgs = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
      dependencies.add(JSON.stringify([method, ...givenArgs]));
      return this.#catalog[method]?.(...args);
    };
    const get = (_target: object, method: string | symbol): unknown => {
      if (typeof method !== 'string' || !(method in this.#catalog)) return undefined;
      return (...args: unknown[]) => call(method, args);
    };
    return new Proxy({}, { get }) as Catalog;
  }

  /** A page's cache key. It changes with the page's entry, and with the result of any of its dependencies. */
  keyOf(entryDigest: string, dependencies: Dependency[]): string {
    return digest([entryDigest, ...dependencies.map((dependency) => this.#resultDigestOf(dependency))].join(' '));
  }

  #resultDigestOf(dependency: Dependency): string {
    let resultDigest = this.#resultDigests.get(dependency);
    if (resultDigest === undefined) {
      const [method, ...args] = JSON.parse(dependency) as [string, ...unknown[]];
      resultDigest = digestOf([dependency, this.#catalog[method]?.(...args)]);
      this.#resultDigests.set(dependency, resultDigest);
    }
    return resultDigest;
  }
}
