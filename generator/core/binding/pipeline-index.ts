import { byName, compareNames, fold, sameName, verbAndNoun } from '../model/names.ts';

export const NEAREST = 12;

export interface CommandRef {
  name: string;
  module: string;
}

/** A command that gives or takes a type. */
export interface Partner extends CommandRef {
  url: string;
  type: string;
  /** Of a command that takes it: where it binds. */
  parameter?: string;
}

export interface Partners {
  nearest: Partner[];
  /** There are others, too. */
  more: boolean;
}

/** The keys of the lists that hold a command, from its closest neighbours to the whole site. */
function circlesOf(type: string, { name, module }: CommandRef): string[] {
  const { noun } = verbAndNoun(name);
  return [`${module}\n${noun}`, `${module}\n`, `\n${noun}`, '\n'].map((circle) => fold(`${type}\n${circle}`));
}

/** Commands by type. An answer costs the same however many commands share the type. */
export class PipelineIndex {
  readonly #circles = new Map<string, Partner[]>();

  constructor(members: Partner[]) {
    for (const partner of members.toSorted(byName)) {
      for (const key of circlesOf(partner.type, partner)) {
        const circle = this.#circles.get(key) ?? [];
        // Room for the command that asks, and for one that shows that there are more.
        if (circle.length < NEAREST + 2 && circle.at(-1)?.url !== partner.url) circle.push(partner);
        this.#circles.set(key, circle);
      }
    }
  }

  /** Those of the same module come first, and of them those with the same noun; then the earlier of `types`. */
  nearest(types: string[], to: CommandRef): Partners {
    const candidates = types
      .flatMap((type) => circlesOf(type, to).map((key, distance) => ({ key, distance })))
      .sort((a, b) => a.distance - b.distance)
      .flatMap(({ key }) => this.#circles.get(key) ?? [])
      .filter(({ name, module }) => !(sameName(name, to.name) && sameName(module, to.module)));
    const distinct = [...Map.groupBy(candidates, ({ url }) => url).values()].map(([first]) => first as Partner);
    const isForeign = ({ module }: Partner): number => Number(!sameName(module, to.module));
    return {
      nearest: distinct.slice(0, NEAREST).sort((a, b) => isForeign(a) - isForeign(b) || compareNames(a.name, b.name)),
      more: distinct.length > NEAREST,
    };
  }
}
