import { addedParameters } from '../../core/binding/prefixes.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import { dashed, type Remark, remark } from './finding.ts';

/** One kind of help that a command should have: how many pieces, and how many of them it lacks. */
export interface Need {
  wanted: number;
  missing: number;
  remark: Remark;
}

export function needsOf(command: CommandEntry): Need[] {
  // PowerShell adds some itself, comment help cannot describe dynamic ones, and hidden ones are not meant for readers.
  const added = addedParameters(command);
  const own = command.parameters.filter(({ name, hidden, dynamic }) => !hidden && !dynamic && !added.includes(name));
  const bare = own.filter(({ description }) => !description).map(({ name }) => name);
  const undescribed = `${dashed(bare, 'and')} ${bare.length === 1 ? 'has' : 'have'} no description.`;
  return [
    { wanted: 1, missing: Number(!command.synopsis), remark: remark('missing-synopsis', 'There is no synopsis.') },
    { wanted: own.length, missing: bare.length, remark: remark('missing-parameter-description', undescribed, ...bare) },
    {
      wanted: 1,
      missing: Number(command.examples.length === 0),
      remark: remark('missing-example', 'There is no example.'),
    },
  ];
}

/** Rounded down to a tenth, so that 100 means that nothing is missing. */
export const percentOf = (wanted: number, missing: number): number =>
  wanted === 0 ? 100 : Math.floor(((wanted - missing) * 1000) / wanted) / 10;
