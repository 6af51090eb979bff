import { namedArgument } from './calls.ts';
import type { Call, Evaluator } from './evaluator-interface.ts';
import { applyOperator } from './operators.ts';
import {
  filterItems,
  isScriptBlock,
  limitSize,
  propertyOf,
  stringsOf,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.ts';

// The commands with which modules filter, transform and print their lists of files.

function whereObject(call: Call, evaluator: Evaluator): Value {
  const { input = [], named, positional } = call;
  const [blockOrProperty] = namedArgument(call, 'filterscript', 'property') ?? positional.shift() ?? [];
  if (isScriptBlock(blockOrProperty)) return evaluator.where(input, blockOrProperty);

  // In `Where-Object Name -like *.ps1`, the operator is a switch.
  const operator = [...named.keys()].find((name) => name !== 'property' && name !== 'value');
  const operand = namedArgument(call, 'value') ?? positional[0] ?? [UNKNOWN];
  return filterItems(input, (item) => {
    if (typeof blockOrProperty !== 'string') return undefined;
    const property = propertyOf([item], blockOrProperty);
    return truthOf(operator ? applyOperator(`I${operator}`, property, operand) : property);
  });
}

function forEachObject(call: Call, evaluator: Evaluator): Value {
  const { input = [], positional } = call;
  const actions = [...(namedArgument(call, 'process', 'membername') ?? []), ...positional.flat()];
  // With arguments, the name is that of a method.
  if (typeof actions[0] === 'string') return actions.length === 1 ? propertyOf(input, actions[0]) : [UNKNOWN];
  // Of two blocks without a name, the first is -Begin. Of three or more, the last is -End.
  const begin = namedArgument(call, 'begin') ?? actions.splice(0, actions.length > 1 ? 1 : 0);
  const end = namedArgument(call, 'end') ?? (actions.length > 1 ? actions.splice(-1) : []);
  const runOnce = (blocks: Value): Value => blocks.filter(isScriptBlock).flatMap((block) => evaluator.run(block));
  return limitSize([
    ...runOnce(begin),
    ...input.flatMap((item) => actions.flatMap((action) => evaluator.forEach([item], action))),
    ...runOnce(end),
  ]);
}

/** Returns undefined for a command that is not one of these. */
export function runPipelineCommand(call: Call, evaluator: Evaluator): Value | undefined {
  const { input = [], positional } = call;
  switch (call.name) {
    case 'foreach-object':
    case 'foreach':
    case '%':
      return forEachObject(call, evaluator);
    case 'where-object':
    case 'where':
    case '?':
      return whereObject(call, evaluator);
    case 'select-object':
    case 'select': {
      const [property] = stringsOf(namedArgument(call, 'expandproperty'));
      const selected = property ? propertyOf(input, property) : input;
      // Sorting is not followed, so it is not known which items come first.
      const takesSome = input.length > 1 && namedArgument(call, 'first', 'last', 'skip', 'skiplast', 'index');
      return takesSome ? filterItems(selected, () => undefined) : selected;
    }
    case 'sort-object':
    case 'sort':
    case 'out-string':
      return input;
    case 'write-output':
      return [...input, ...positional.flat()];
    case 'new-object': {
      // A new List or ArrayList is empty. Nothing is known about any other object.
      const [typeName = ''] = stringsOf(namedArgument(call, 'typename') ?? positional[0]);
      return /list/i.test(typeName) ? [] : [UNKNOWN];
    }
    case 'out-null':
    case 'set-strictmode':
      return [];
    default:
      // Write-Verbose and its like have no output.
      return call.name.startsWith('write-') ? [] : undefined;
  }
}
