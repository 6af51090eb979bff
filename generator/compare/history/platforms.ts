import type { Part, Presence } from '../../core/model/availability.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { Content } from '../../core/model/layout.ts';
import { sameName } from '../../core/model/names.ts';
import { machinesOf, presenceOf } from '../../core/model/presence.ts';
import type { PlatformsRead } from '../../core/model/releases.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { moduleUrl } from '../../core/model/urls.ts';

const platformOf = (snapshot: Snapshot, machine: string): string =>
  machinesOf(snapshot).find(({ label }) => label === machine)?.platform ?? machine;

export const platformsRead = (snapshot: Snapshot): PlatformsRead => ({
  platforms: machinesOf(snapshot).map(({ platform }) => platform),
  failures: snapshot.modules.flatMap(({ name, attempts = [] }) =>
    attempts
      .filter(({ status }) => status === 'unread')
      .map(({ machine }): [string, string] => [name, platformOf(snapshot, machine)]),
  ),
});

/** The pages that some machine of a release lacks, each with the platforms that have it. */
export function platformPages({ snapshot, modules }: Content): [url: string, platforms: string[]][] {
  return modules.flatMap(({ entry: module, commands, topics, types }) =>
    [{ url: moduleUrl(module.name), entry: module }, ...commands, ...topics, ...types].flatMap(({ url, entry }) => {
      const presence = ('availability' in entry && entry.availability) || module.availability;
      if (!presence?.absent.length) return [];
      return [[url, [...new Set(presence.on.map((machine) => platformOf(snapshot, machine)))]] as [string, string[]]];
    }),
  );
}

/**
 * What `content` has on the platforms of `other`. A release that was read on Linux alone says nothing of a command
 * that only Windows has, so that command must not look new beside it.
 */
export function onPlatformsOf(other: Snapshot, content: Content): Content {
  const platforms = machinesOf(other).map(({ platform }) => platform);
  const machines = machinesOf(content.snapshot);
  const shared = machines.filter(({ platform }) => platforms.includes(platform)).map(({ label }) => label);
  if (shared.length === 0 || shared.length === machines.length) return content;
  const isOnSharedPlatform = (presence: Presence | undefined): boolean =>
    presence?.on.some((on) => shared.includes(on)) ?? true;

  function onSharedPlatforms(entry: CommandEntry): CommandEntry {
    const has = (kind: Part['kind'], name: string, parameter?: string): boolean =>
      isOnSharedPlatform(presenceOf(entry.availability, kind, name, parameter));
    const hasSet = ({ name }: { name: string }): boolean => has('set', name);
    const isOwn = ({ name }: { name: string }): boolean => has('parameter', name);
    const parameters = entry.parameters.filter(isOwn).map((parameter) => {
      const { name, aliases, values } = parameter;
      const { on, anyValue, ...facts } =
        entry.availability?.variants.find(
          (variant) => variant.name === name && variant.on.some((at) => shared.includes(at)),
        ) ?? {};
      return {
        ...parameter,
        ...facts,
        sets: ('sets' in facts ? facts.sets : parameter.sets).filter(hasSet),
        aliases: aliases.filter((alias) => has('alias', alias, name)),
        values: values.filter((value) => has('value', value, name)),
        ...(anyValue && { values: [], valuesSource: undefined }),
      };
    });
    return {
      ...entry,
      aliases: entry.aliases.filter((alias) => has('alias', alias)),
      parameterSets: entry.parameterSets.filter(hasSet),
      providers: entry.providers.filter(({ name }) => has('provider', name)),
      parameters,
    };
  }

  const gone = content.modules.filter(({ entry }) => !isOnSharedPlatform(entry.availability));
  const outcomes = content.snapshot.modules.filter(({ name }) => !gone.some(({ entry }) => sameName(entry.name, name)));
  return {
    ...content,
    snapshot: { ...content.snapshot, modules: outcomes },
    modules: content.modules
      .filter((module) => !gone.includes(module))
      .map((module) => ({
        ...module,
        commands: module.commands
          .filter(({ entry }) => isOnSharedPlatform(entry.availability))
          .map((page) => (page.entry.availability ? { ...page, entry: onSharedPlatforms(page.entry) } : page)),
      })),
  };
}
