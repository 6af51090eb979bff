import { tellOnce } from '../../core/model/change.ts';
import { sameName } from '../../core/model/names.ts';
import type { CommandHistory, ReleasesData, Removal } from '../../core/model/releases.ts';
import type { Novelty, Step } from './step.ts';
import { commandKey } from './step.ts';

/** Folds the steps between releases, the earliest first, into what the newest pages tell of their past. */
export class Chronicle {
  readonly #histories = new Map<string, CommandHistory>();
  readonly #removals = new Map<string, Removal>();

  /** `at` is the number of the release that the step leads to. */
  add({ changes, urls, moves, novelties, removals }: Step, version: string, at: number): void {
    for (const [from, to] of moves) this.#histories.set(to, structuredClone(this.#of(from)));
    for (const removal of removals) {
      this.#histories.delete(removal.url);
      this.#removals.set(removal.url, { ...removal, at });
    }
    for (const novelty of novelties) this.#note(novelty, version);
    const urlOf = new Map(urls);
    for (const [key, told] of Map.groupBy(tellOnce(changes), ({ module, command }) => commandKey(module, command))) {
      const url = urlOf.get(key);
      const events = told.flatMap(({ severity, rule, sentence }) =>
        rule === 'command-added' ? [] : { severity, rule, sentence },
      );
      if (url && events.length > 0) this.#of(url).events.unshift({ version, changes: events });
    }
  }

  /** `has` tells whether the newest release has a page. */
  result(has: (url: string) => boolean): Pick<ReleasesData, 'histories' | 'removals'> {
    return {
      histories: [...this.#histories].filter(([url]) => has(url)),
      removals: [...this.#removals.values()].filter(({ url }) => !has(url)),
    };
  }

  #of(url: string): CommandHistory {
    const history = this.#histories.get(url) ?? { parameters: [], events: [] };
    this.#histories.set(url, history);
    return history;
  }

  #note({ url, parameter: name, value, formerly }: Novelty, version: string): void {
    const history = this.#of(url);
    if (name === undefined) {
      if (formerly === undefined) history.added = version;
      else history.renamed = { version, formerly };
      return;
    }
    const known = history.parameters.find((one) => sameName(one.name, formerly ?? name));
    const parameter = known ?? { name, values: [] };
    if (!known) history.parameters.push(parameter);
    const others = parameter.values.filter(([one]) => one !== value);
    if (value !== undefined) parameter.values = [...others, [value, version]];
    else if (formerly !== undefined) Object.assign(parameter, { name, renamed: { version, formerly } });
    // It may have been there before, and gone in between.
    else Object.assign(parameter, { added: version, renamed: undefined, values: [] });
  }
}
