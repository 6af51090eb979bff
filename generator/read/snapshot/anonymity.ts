import { homedir, hostname, tmpdir, userInfo } from 'node:os';

// Names that tell nothing of anybody, and are ordinary words in PowerShell's messages.
const ORDINARY_NAMES = /^(root|user|admin|administrator|runner|build|test|node|default|localhost|.{0,2})$/i;
const QUOTED_PATH = /(['"])(?:[A-Za-z]:[\\/]|\/)[^'"\n]*[\\/]([^'"\\/\n]*)\1/g;
const BARE_PATH = /(?<=^|[\s(=])(?:[A-Za-z]:[\\/]|\/)(?:[^\s\\/]+[\\/])+/g;

const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return '';
  }
}

/** Takes the known folders, the user and the host out of a text, and leaves the rest as it is. */
export function createAnonymiser(folders: string[]): (text: string) => string {
  const places: [string, string][] = [
    ...folders.map((folder): [string, string] => [folder, '.']),
    [homedir(), '~'],
    [tmpdir(), 'Temp:'],
  ];
  const names: [string, string][] = [
    [hostname(), '<host>'],
    [userName(), '<user>'],
  ];
  const replacements = [
    ...places.filter(([folder]) => folder.length > 3).sort(([a], [b]) => b.length - a.length),
    ...names.filter(([name]) => !ORDINARY_NAMES.test(name)),
  ].map(([text, stand]) => [new RegExp(`(?<![\\w.-])${escapePattern(text)}(?![\\w-])`, 'g'), stand] as const);
  return (text) => replacements.reduce((result, [pattern, stand]) => result.replace(pattern, stand), text);
}

/** An error's words as they may be published: one line, with any absolute path cut down to its last part. */
export function publishableCause(message: string, anonymise: (text: string) => string): string {
  const line = anonymise(message.slice(0, 2000).replace(QUOTED_PATH, '$1$2$1')).replace(BARE_PATH, '');
  return line.replace(/\s+/g, ' ').trim();
}
