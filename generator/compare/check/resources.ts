import { sameName } from '../../core/model/names.ts';
import { nearestNames } from '../../core/model/spelling.ts';
import { settableProperties, type TypeEntry } from '../../core/model/type-entry.ts';
import { series } from '../../core/model/wording.ts';
import { type Token, tokenize } from '../../core/powershell/lexer.ts';
import type { CoverageItem } from './coverage.ts';
import { type Problem, problem } from './finding.ts';

// The checks of DSC resources. They use the rules of commands, with a property in the place of a parameter.

/** The properties that DSC gives every resource. */
const COMMON_PROPERTIES = ['DependsOn', 'PsDscRunAsCredential'];
/** A string without variables or escapes, such as `'Oak'`. */
const PLAIN_STRING = /^(?:'([^']*)'|"([^"$`]*)")$/;

export function resourceCoverageOf({ synopsis, members, examples }: TypeEntry): CoverageItem[] {
  const properties = members.filter(({ kind, hidden }) => kind === 'property' && !hidden);
  const undescribed = properties.filter(({ description }) => !description).map(({ name }) => name);
  const words = `${series(undescribed, 'and')} ${undescribed.length === 1 ? 'has' : 'have'} no description.`;
  return [
    { wanted: 1, missing: Number(!synopsis), problem: problem('missing-synopsis', 'There is no synopsis.') },
    {
      wanted: properties.length,
      missing: undescribed.length,
      problem: problem('missing-parameter-description', words, ...undescribed),
    },
    { wanted: 1, missing: Number(examples.length === 0), problem: problem('missing-example', 'There is no example.') },
  ];
}

interface Assignment {
  property: string;
  /** Only for a plain string. */
  value?: string;
}

/** The assignments in each block of a resource, as in `FencePost Corner { Tag = 'a' }`. */
function assignmentsIn(code: string, resource: string): Assignment[] {
  const tokens = [...tokenize(code)].filter(({ kind }) => kind !== 'comment');
  const isBoundary = (token: Token | undefined): boolean =>
    !token || token.kind === 'newline' || /^[;{}]$/.test(token.text);
  const assignments: Assignment[] = [];
  /** For each open brace, whether it starts a block of the resource. */
  const blocks: boolean[] = [];
  let statement = '';
  for (const [index, token] of tokens.entries()) {
    if (token.text === '{') blocks.push(sameName(statement, resource));
    if (token.text === '}') blocks.pop();
    if (/^[;{}]$/.test(token.text)) statement = '';
    if (token.kind !== 'word' || !isBoundary(tokens[index - 1])) continue;
    const isAssignment = tokens[index + 1]?.text === '=';
    statement = isAssignment ? '' : token.text;
    if (!isAssignment || !blocks.at(-1)) continue;
    const match = isBoundary(tokens[index + 3]) ? PLAIN_STRING.exec(tokens[index + 2]?.text ?? '') : null;
    assignments.push({ property: token.text, value: match?.[1] ?? match?.[2] });
  }
  return assignments;
}

/** Finds the properties and values in a resource's examples that the resource does not accept. */
export function* findBrokenConfigurations(resource: TypeEntry): Generator<Problem> {
  const settable = settableProperties(resource);
  const names = [...settable.map(({ name }) => name), ...COMMON_PROPERTIES];
  // A base class of another module may bring more properties.
  const mayHaveMore = resource.baseTypes.length > 0 && !settable.some(({ inheritedFrom }) => inheritedFrom);
  for (const [index, { parts }] of resource.examples.entries()) {
    const code = parts.filter(({ kind }) => kind === 'code');
    for (const { property, value } of code.flatMap(({ text }) => assignmentsIn(text, resource.name))) {
      const sets = `Example ${index + 1} sets ${property}`;
      if (!mayHaveMore && !names.some((name) => sameName(name, property))) {
        const near = nearestNames(property, names);
        const hint = near.length > 0 ? ` Did you mean ${series(near, 'or')}?` : '';
        yield problem('example-unknown-parameter', `${sets}, which a configuration cannot set.${hint}`, property);
      }
      const values = settable.find(({ name }) => sameName(name, property))?.values ?? [];
      if (value !== undefined && values.length > 0 && !values.some((accepted) => sameName(accepted, value))) {
        yield problem('example-invalid-value', `${sets} to ${value}, but it takes ${series(values, 'or')}.`, property);
      }
    }
  }
}
