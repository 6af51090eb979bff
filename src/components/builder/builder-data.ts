import { takesPipeline } from '../../../generator/core/binding/pipeline-binding.ts';
import { membershipIn } from '../../../generator/core/binding/set-choice.ts';
import type { CommandEntry } from '../../../generator/core/model/entry.ts';
import type { Parameter } from '../../../generator/core/model/parameter.ts';
import { type BuilderData, MARKS, type PackedFields, type Traits } from '../../browser/builder/fields.ts';
import { traitsOf } from './field-traits.ts';
import { invocationOf } from './invocation.ts';

function marksOf(parameter: Parameter, sets: string[]): string {
  const marks = sets.map((set) => {
    const membership = membershipIn(parameter, set);
    if (!membership) return MARKS.absent;
    if (!membership.mandatory) return MARKS.optional;
    return takesPipeline(membership) ? MARKS.pipeable : MARKS.mandatory;
  });
  return marks.every((mark) => mark === MARKS.optional) ? '' : marks.join('');
}

function pack(described: { parameter: Parameter; marks: string; traits: Traits }[]): PackedFields[] {
  const packed: PackedFields[] = [];
  let previous = '';
  for (const { parameter, marks, traits } of described) {
    const { name, type } = parameter;
    const likeness = JSON.stringify([type, marks, traits]);
    if (likeness === previous) packed.at(-1)?.[0].push(name);
    else if (!likeness.endsWith(',{}]')) packed.push([[name], type, marks, traits]);
    else packed.push(marks ? [[name], type, marks] : [[name], type]);
    previous = likeness;
  }
  return packed;
}

/** Grouped by type, so that they pack into a few items. */
function commonFields(common: readonly Parameter[]): PackedFields[] {
  const byType = [...Map.groupBy(common, ({ type }) => type).values()].flat();
  return pack(
    byType.map((parameter) => {
      // PowerShell refuses Suspend outside workflows, and has had none since version 6.
      const usable = { ...parameter, values: parameter.values.filter((value) => value !== 'Suspend') };
      return { parameter, marks: '', traits: { ...traitsOf(usable), rare: true } };
    }),
  );
}

/** All that the builder needs to know of a command. `hasNamesake`: another module has a command of its name. */
export function builderData(entry: CommandEntry, common: readonly Parameter[], hasNamesake: boolean): BuilderData {
  const sets = entry.parameterSets.map(({ name }) => name);
  const described = entry.parameters
    .filter((parameter) => sets.some((set) => membershipIn(parameter, set)))
    .map((parameter) => {
      const rare = (parameter.hidden || parameter.obsolete) && !parameter.sets.some(({ mandatory }) => mandatory);
      return {
        parameter,
        marks: marksOf(parameter, sets),
        traits: { ...traitsOf(parameter), rare: rare || undefined },
      };
    });
  return {
    call: invocationOf(entry, hasNamesake),
    sets,
    default: entry.parameterSets.find((set) => set.default)?.name,
    provider: entry.providers[0]?.name,
    fields: [...pack(described), ...(entry.advanced ? commonFields(common) : [])],
  };
}
