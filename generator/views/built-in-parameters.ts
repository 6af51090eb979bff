const describeVariableParameter = (contents: string): string =>
  `Also keeps ${contents} in the variable of this name, given without its $. With + before the name, adds to the variable.`;

// PowerShell has no help for the parameters that it adds itself.
const DESCRIPTIONS = new Map([
  ['Verbose', 'Shows the messages in which the command tells what it is doing.'],
  ['Debug', 'Shows the messages that the command writes for its own programmers.'],
  ['ErrorAction', 'What to do about an error that does not end the command. Stop makes it one that catch can handle.'],
  ['WarningAction', 'What to do when the command writes a warning.'],
  ['InformationAction', 'What to do when the command writes to the information stream, as Write-Host does.'],
  ['ProgressAction', 'What to do when the command reports progress. SilentlyContinue hides the progress bar.'],
  ['ErrorVariable', describeVariableParameter('the command’s errors')],
  ['WarningVariable', describeVariableParameter('the command’s warnings')],
  ['InformationVariable', describeVariableParameter('the command’s information records')],
  ['OutVariable', describeVariableParameter('the command’s output')],
  ['OutBuffer', 'How many objects to hold back before the next command of the pipeline gets any.'],
  [
    'PipelineVariable',
    'Puts each output object in the variable of this name, for later commands of the same pipeline.',
  ],
  ['WhatIf', 'Says what the command would do, and does not do it.'],
  ['Confirm', 'Asks before each action. -Confirm:$false turns the question off.'],
  ['First', 'Returns no more than this many items.'],
  ['Skip', 'Leaves out this many items at the start.'],
  ['IncludeTotalCount', 'Reports how many items there are in all, before the items themselves.'],
]);

export const describeCommonParameter = (name: string): string => DESCRIPTIONS.get(name) ?? '';
