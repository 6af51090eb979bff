import { bindCall } from '../../core/binding/calls.ts';
import { createBinder } from '../../core/binding/prefixes.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { DeadLink, GuideCall, GuideEntry } from '../../core/model/guide.ts';
import { compareNames, fold, verbAndNoun } from '../../core/model/names.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { nearestNames } from '../../core/model/spelling.ts';
import { series } from '../../core/model/wording.ts';
import { findBrokenExamples } from './examples.ts';
import { type CheckRule, type Finding, type Remark, remark } from './finding.ts';

type Checked = Pick<GuideEntry, 'file' | 'path' | 'calls' | 'deadLinks'>;
type PlacedCall = GuideCall & { file: string };

function remarkOnLink({ kind, address }: DeadLink): Remark {
  if (kind === 'anchor') return remark('guide-dead-anchor', `The link to ${address} leads to no heading.`);
  if (kind === 'picture')
    return remark('guide-missing-picture', `The picture ${address} is missing, or cannot be shown.`);
  const message = `The link to ${address} leads to no file or page.`;
  // The site that served the guides may have had other parts, such as a blog.
  return address.startsWith('/')
    ? remark('guide-unknown-address', `${message} If that page stays on another site, give its whole address.`)
    : remark('guide-dead-link', message);
}

const FEWEST_WITH_PREFIX = 3;

function remarksOn(call: GuideCall, command: CommandEntry, snapshot: Snapshot): Remark[] {
  const common = snapshot.commonParameters;
  const binder = createBinder(command, command.parameters, common);
  const bound = bindCall(command, [...command.parameters, ...common], binder, { ...call, constant: false });
  const broken = findBrokenExamples({ ...command, exampleCalls: [{ example: 0, ...bound }] }, snapshot, command.name);
  return [...broken].map((one) => ({ ...one, rule: one.rule.replace('example', 'guide') as CheckRule }));
}

/** "Pode" in Add-PodeRoute, and "PA" in New-PAOrder. */
const prefixOf = (name: string): string =>
  /^(\p{Lu}{2,}(?=\p{Lu}\p{Ll})|\p{Lu}\p{Ll}+)/u.exec(verbAndNoun(name).noun)?.[0] ?? '';

/** The modules that mark nearly all their nouns as their own, by that prefix. A family such as Az.* shares its own. */
function ownersOfPrefixes(names: Map<string, string[]>): Map<string, string> {
  return new Map(
    [...names].flatMap(([module, commands]) =>
      [...Map.groupBy(commands, prefixOf)]
        .filter(
          ([prefix, own]) =>
            !/^(PS)?$/.test(prefix) &&
            !module.includes('.') &&
            own.length >= Math.max(FEWEST_WITH_PREFIX, commands.length * 0.8),
        )
        .map(([prefix]) => [prefix, module] as const),
    ),
  );
}

/** What guides say that is not so: links that lead nowhere, and calls that PowerShell would refuse. */
export function checkGuides(guides: Checked[], commands: Iterable<CommandEntry>, snapshot: Snapshot): Finding[] {
  if (guides.length === 0) return [];
  const fileOf = ({ file, path }: Checked): string => file || path;
  const calls = guides.flatMap((guide) => guide.calls.map((call): PlacedCall => ({ ...call, file: fileOf(guide) })));
  const byName = Map.groupBy(calls, ({ command }) => fold(command));
  const found = new Map<PlacedCall, Finding[]>();
  const names = new Map<string, string[]>();

  for (const command of commands) {
    const { module, name } = command;
    if (!names.has(module)) names.set(module, []);
    names.get(module)?.push(name);
    for (const call of [...new Set([name, `${module}\\${name}`, ...command.aliases].map(fold))].flatMap(
      (one) => byName.get(one) ?? [],
    )) {
      // Of several commands of one name, a call needs to fit only one.
      if (found.get(call)?.length === 0) continue;
      const remarks = command.hiddenByAlias ? [] : remarksOn(call, command, snapshot);
      found.set(
        call,
        remarks.map((one) => ({ module, command: name, ...one, guide: { file: call.file, line: call.line } })),
      );
    }
  }

  // A module that was not read in full may have the command after all.
  const owners = snapshot.modules.some(({ cause }) => cause) ? new Map<string, string>() : ownersOfPrefixes(names);
  const unknown = calls.flatMap((call): Finding[] => {
    const module = found.has(call) || !call.command.includes('-') ? undefined : owners.get(prefixOf(call.command));
    if (!module) return [];
    const near = nearestNames(call.command, names.get(module) ?? []);
    const message = `${module} has no command ${call.command}.${near.length > 0 ? ` Did you mean ${series(near, 'or')}?` : ''}`;
    return [
      {
        module,
        command: call.command,
        ...remark('guide-unknown-command', message),
        guide: { file: call.file, line: call.line },
      },
    ];
  });
  const dead = guides.flatMap((guide) =>
    guide.deadLinks.map(
      (one): Finding => ({
        module: '',
        command: '',
        ...remarkOnLink(one),
        guide: { file: fileOf(guide), line: one.line, address: one.address },
      }),
    ),
  );
  return [...[...found.values()].flat(), ...unknown, ...dead].sort(
    ({ guide: a }, { guide: b }) => compareNames(a?.file ?? '', b?.file ?? '') || (a?.line ?? 0) - (b?.line ?? 0),
  );
}
