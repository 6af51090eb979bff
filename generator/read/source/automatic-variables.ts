import { basename, dirname } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { UNKNOWN, type Value } from './values.ts';

// The variables that PowerShell sets for the code that it loads. All names are in lower case.

/** The kind of machine on which a module is imported. */
export interface Machine {
  platform: string;
  edition: string;
  version: string;
}

export const POWERSHELL_7_ON_WINDOWS: Machine = { platform: 'Windows', edition: 'Core', version: '7.6' };

/** Turns `script:Root` into `root`: the evaluator keeps the variables of all scopes in one table. */
export const variableName = (written: string): string => fold(written).replace(/^(script|global|local|private):/, '');

const objectWith = (properties: Record<string, Value>): Value => [new Map(Object.entries(properties))];

/** The value of a variable that describes the machine. Undefined for any other variable. */
export function machineVariable(name: string, { platform, edition, version }: Machine): Value | undefined {
  const isWindows = platform === 'Windows';
  switch (name) {
    case 'psedition':
      return [edition];
    case 'psversiontable':
      return objectWith({
        psedition: [edition],
        psversion: [version],
        platform: [isWindows ? 'Win32NT' : 'Unix'],
        os: [isWindows ? 'Microsoft Windows' : platform],
      });
    case 'iscoreclr':
      return [edition === 'Core'];
    case 'iswindows':
      // Windows PowerShell does not have this variable.
      return edition === 'Core' ? [isWindows] : [];
    case 'islinux':
      return [platform === 'Linux'];
    case 'ismacos':
      return [platform === 'macOS'];
    // No variable can have these names. `staticProperty` and the loader ask for them.
    case '[environment]::osversion':
      return objectWith({ platform: [isWindows ? 'Win32NT' : 'Unix'] });
    case '[osplatform]':
      return [platform === 'macOS' ? 'OSX' : platform];
    case 'env:os':
      return isWindows ? ['Windows_NT'] : [];
    default:
      return undefined;
  }
}

/** The enums and constants with which modules ask for the platform, or for subfolders. */
const NAMED_CONSTANTS = /(^|\.)(platformid|osplatform|searchoption)$/;

/** Evaluates `[Type]::Name`. */
export function staticProperty(type: string, name: string, readVariable: (name: string) => Value): Value {
  const typeName = fold(type).replace(/^system\./, '');
  if (NAMED_CONSTANTS.test(typeName)) return [name];
  if (typeName === 'io.path' && /^(alt)?directoryseparatorchar$/i.test(name)) return ['/'];
  return readVariable(`[${typeName}]::${fold(name)}`);
}

/** Such as `env:windir`, `env:programfiles` or `env:localappdata`. */
const SYSTEM_ENVIRONMENT_VARIABLE = /^env:(windir|system|program|.*appdata|user|home|computer|path|te?mp)/;

/** A custom environment variable counts as `$null`, because it usually switches on a mode for the module's own tests. */
export function unassignedVariable(name: string): Value {
  const isCustomEnvironmentVariable = name.startsWith('env:') && !SYSTEM_ENVIRONMENT_VARIABLE.test(name);
  return isCustomEnvironmentVariable ? [] : [UNKNOWN];
}

/** The variables by which a script finds its own location, such as `$PSScriptRoot`. */
export function locationVariables(file: string): Record<string, Value> {
  const module = objectWith({ modulebase: [dirname(file)], path: [file] });
  return {
    psscriptroot: [dirname(file)],
    pscommandpath: [file],
    myinvocation: objectWith({
      mycommand: objectWith({ path: [file], definition: [file], source: [file], name: [basename(file)], module }),
    }),
    executioncontext: objectWith({ sessionstate: objectWith({ module }) }),
  };
}
