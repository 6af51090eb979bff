import { basename } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { commandName } from './calls.ts';
import { childrenOf, descendantsOf, type Outline, parametersOf, type SyntaxNode, statementsOf } from './syntax.ts';

// Tells from a script's outline what the script is for.

/** The commands that may stand beside the functions in a library, because they only prepare the session. */
const SETUP_COMMANDS = new Set([
  'add-type',
  'export-modulemember',
  'import-module',
  'nal',
  'new-alias',
  'new-variable',
  'out-null',
  'register-argumentcompleter',
  'sal',
  'set-alias',
  'set-strictmode',
  'set-variable',
  'update-formatdata',
  'update-typedata',
]);

const calledName = (command: SyntaxNode): string => commandName(command.children[0]?.value ?? '');

/** Whether running the file would do nothing but define its functions. */
export function onlyDefinesFunctions({ root }: Outline): boolean {
  const definitions = descendantsOf(root).filter(({ kind }) => kind === 'FunctionDefinition');
  const functionNames = new Set(definitions.map(({ value }) => fold(value)));
  const callsOwnFunction = (node: SyntaxNode): boolean =>
    node.kind === 'Command' && functionNames.has(calledName(node));

  function isSetup(node: SyntaxNode): boolean {
    switch (node.kind) {
      case 'FunctionDefinition':
      case 'TypeDefinition':
        return true;
      case 'Command':
        return node.value === 'Dot' || SETUP_COMMANDS.has(calledName(node));
      case 'Assignment':
        return !descendantsOf(node).some(callsOwnFunction);
      case 'If':
      case 'Try':
        return childrenOf(node, 'StatementBlock').every(isSetup);
      case 'Pipeline':
      case 'StatementBlock':
        return node.children.every(isSetup);
      default:
        return false;
    }
  }
  return functionNames.size > 0 && parametersOf(root).length === 0 && statementsOf(root).every(isSetup);
}

/** A file that a build puts first, and that holds the `using` statements: `prefix.ps1`, `00-init.ps1`. */
const HEADER_FILE = /^(\d+[._-])?(prefix|header|init|usings?)\./i;

/** Whether the file declares classes or enums, in PowerShell or in C#, or may name the module's namespaces. */
export const mayDeclareTypes = ({ root, text, file }: Outline): boolean =>
  statementsOf(root).some(({ kind }) => kind === 'TypeDefinition') ||
  /\bpublic\s+enum\b/.test(text) ||
  HEADER_FILE.test(basename(file));
