import { addedParameters } from '../../core/binding/prefixes.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import { type Problem, parameterList, problem } from './finding.ts';

/** One kind of help that a command should have: how many pieces are wanted, and how many are missing. */
export interface CoverageItem {
  wanted: number;
  missing: number;
  problem: Problem;
}

export function coverageItemsOf(command: CommandEntry): CoverageItem[] {
  // Skip the parameters that PowerShell adds, dynamic ones (which comment help cannot describe) and hidden ones.
  const added = addedParameters(command);
  const own = command.parameters.filter(({ name, hidden, dynamic }) => !hidden && !dynamic && !added.includes(name));
  const withoutDescription = own.filter(({ description }) => !description).map(({ name }) => name);
  const undescribed = `${parameterList(withoutDescription, 'and')} ${withoutDescription.length === 1 ? 'has' : 'have'} no description.`;
  return [
    { wanted: 1, missing: Number(!command.synopsis), problem: problem('missing-synopsis', 'There is no synopsis.') },
    {
      wanted: own.length,
      missing: withoutDescription.length,
      problem: problem('missing-parameter-description', undescribed, ...withoutDescription),
    },
    {
      wanted: 1,
      missing: Number(command.examples.length === 0),
      problem: problem('missing-example', 'There is no example.'),
    },
  ];
}

/** Rounded down to a tenth, so that 100 means that nothing is missing. */
export const percentOf = (wanted: number, missing: number): number =>
  wanted === 0 ? 100 : Math.floor(((wanted - missing) * 1000) / wanted) / 10;
