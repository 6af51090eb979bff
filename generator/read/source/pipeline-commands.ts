import { namedArgument } from './calls.ts';
import type { Call, Evaluator } from './evaluator-interface.ts';
import { applyOperator } from './operators.ts';
import { isScriptBlock, propertyOf, stringsOf, truthOf, UNKNOWN, type Value } from './values.ts';

// The commands with which modules filter, transform and print their lists of files.

function whereObject(call: Call, evaluator: Evaluator): Value {
  const { input = [], named, positional } = call;
  const [blockOrProperty] = namedArgument(call, 'filterscript', 'property') ?? positional.shift() ?? [];
  if (isScriptBlock(blockOrProperty)) return evaluator.where(input, blockOrProperty);

  // In `Where-Object Name -like *.ps1`, the operator is a switch.
  const operator = [...named.keys()].find((name) => name !== 'property' && name !== 'value');
  if (typeof blockOrProperty !== 'string' || !operator) return input;
  const operand = namedArgument(call, 'value') ?? positional[0] ?? [UNKNOWN];
  return input.filter((item) => {
    const outcome = applyOperator(`I${operator}`, propertyOf([item], blockOrProperty), operand);
    return truthOf(outcome) !== false;
  });
}

/** Returns undefined for a command that is not one of these. */
export function runPipelineCommand(call: Call, evaluator: Evaluator): Value | undefined {
  const { input = [], positional } = call;
  switch (call.name) {
    case 'foreach-object':
    case 'foreach':
    case '%': {
      const [action] = namedArgument(call, 'process', 'membername') ?? positional[0] ?? [];
      return typeof action === 'string' ? propertyOf(input, action) : evaluator.forEach(input, action);
    }
    case 'where-object':
    case 'where':
    case '?':
      return whereObject(call, evaluator);
    case 'select-object':
    case 'select': {
      const [property] = stringsOf(namedArgument(call, 'expandproperty'));
      return property ? propertyOf(input, property) : input;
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
