import { fold } from '../../core/model/names.ts';
import type { Machine } from './automatic-variables.ts';
import { type Place, type Surface, Survey } from './survey.ts';

const OTHER_MACHINES: Machine[] = [
  { platform: 'Windows', edition: 'Core', version: '7.6' },
  { platform: 'Windows', edition: 'Desktop', version: '5.1' },
  { platform: 'Linux', edition: 'Core', version: '7.6' },
  { platform: 'macOS', edition: 'Core', version: '7.6' },
];

const distinct = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] =>
  [...Map.groupBy(items, keyOf).values()].map(([first]) => first as Item);

/** The functions that a module exports on any machine. Where they differ, those of this one win. */
export function surfaceOf(place: Place, here: Machine): Surface {
  const first = new Survey(place, here);
  const own = first.surface();
  const isOther = ({ platform, edition }: Machine): boolean => platform !== here.platform || edition !== here.edition;
  const others = first.loader.dependsOnMachine
    ? OTHER_MACHINES.filter(isOther).map((machine) => new Survey(place, machine).surface())
    : [];
  const all = [own, ...others];
  // A machine on which the loader finds nothing must not outvote one on which it does.
  const trusted = all.some(({ unbuilt }) => !unbuilt) ? all.filter(({ unbuilt }) => !unbuilt) : all;
  const byName = <Member extends { name: string }>(members: Member[]): Member[] =>
    distinct(members, ({ name }) => fold(name));
  return {
    manifest: own.manifest,
    functions: byName(trusted.flatMap((one) => one.functions.map((found) => ({ ...found, elsewhere: one !== own })))),
    aliases: byName(trusted.flatMap(({ aliases }) => aliases)),
    globalAliases: byName(trusted.flatMap(({ globalAliases }) => globalAliases)),
    files: distinct(
      trusted.flatMap(({ files }) => files),
      ({ file }) => file,
    ),
    compiled: own.compiled,
    listIsReplaced: own.listIsReplaced,
    completers: trusted.flatMap(({ completers }) => completers),
    unbuilt: trusted.every(({ unbuilt }) => unbuilt),
  };
}
