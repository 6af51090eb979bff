import { homedir, hostname, tmpdir, userInfo } from 'node:os';
import { fold } from '../../../core/model/names.ts';

/** What tells of this machine and its user. */
export interface Identity {
  home: string;
  temporary: string;
  /** Folders that stand in for the home folder: OneDrive's, or a share. */
  homesElsewhere: string[];
  users: string[];
  hosts: string[];
  domains: string[];
}

/** How far a text can be trusted to use a name as a mere word. */
export type Origin =
  /** A person wrote it for readers. */
  | 'authored'
  /** It may be the wording of PowerShell or of an assembly, which cannot be looked up. */
  | 'compiled'
  /** Whatever the module's files do not spell out, its code has put in. */
  | 'scripted';

export interface Finding {
  start: number;
  end: number;
  stand: string;
  /** `certain` is private wherever it stands, and `ambiguous` may well be an ordinary word. */
  weight: 'certain' | 'likely' | 'ambiguous';
}

// Names of accounts and machines that are also ordinary words, in PowerShell's messages or in English.
const ORDINARY_NAMES = new RegExp(
  `^(${[
    'root|user|users|admin|administrator|guest|owner|operator|system|service|runner|agent|default|public|student',
    'build|test|testing|demo|dev|developer|node|app|docker|git|azure|ubuntu|debian|linux|windows|powershell',
    'localhost|local|localdomain|host|server|client|computer|desktop|laptop|workstation|machine|box|web|sql|mail',
    'home|work|office|lab|lan|domain|workgroup|internal|cloud|main|master|proxy|backup|file|files|print|storage',
    'will|mark|max|grant|bill|may|chip|ray|art|dot|miles|page|.{0,2}',
  ].join('|')})$`,
  'i',
);
const NETBIOS_LENGTH = 15;
const QUOTED_PATH = /(['"])(?:[A-Za-z]:[\\/]|\/|\\\\)[^'"\n]*[\\/]([^'"\\/\n]*)\1/g;
const BARE_PATH = /(?<=^|[\s(=])(?:[A-Za-z]:[\\/]|\/|\\\\)(?:[^\s\\/]+[\\/])+/g;

const WORD = '[\\p{L}\\p{N}]';
// A path may be escaped, or part of a URL.
const SLASH = '(?:[\\\\/]{1,4}|%5C|%2F)';
const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll(' ', '(?: |%20)');
const partsOf = (path: string): string[] => path.replace(/[\\/]+$/, '').split(/[\\/]+/);
const isOrdinary = (name: string): boolean => ORDINARY_NAMES.test(name);

function userName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return undefined;
  }
}

export function machineIdentity(): Identity {
  const { env } = process;
  const given = (...texts: (string | undefined)[]): string[] => [...new Set(texts.flatMap((text) => text || []))];
  const [host = '', ...dnsDomain] = hostname().split('.');
  return {
    home: homedir(),
    temporary: tmpdir(),
    homesElsewhere: given(env.OneDrive, env.OneDriveCommercial, env.OneDriveConsumer, env.HOMESHARE),
    users: given(userName(), env.USERNAME, env.USER, env.SUDO_USER),
    hosts: given(hostname(), host, host.slice(0, NETBIOS_LENGTH), env.COMPUTERNAME, env.LOGONSERVER?.slice(2)),
    domains: given(env.USERDOMAIN, env.USERDNSDOMAIN, dnsDomain.join('.')),
  };
}

type Sign = Pick<Finding, 'stand' | 'weight'> & { pattern: string; length: number };

function signsOfPlaces(folders: string[], { home, temporary, homesElsewhere }: Identity): Sign[] {
  const homeParts = partsOf(home);
  const profile = homeParts.at(-1) ?? '';
  const places: [folder: string, stand: string][] = [
    ...folders.map((folder): [string, string] => [folder, '.']),
    ...homesElsewhere.map((folder): [string, string] => [folder, /OneDrive/i.test(folder) ? '~/OneDrive' : '~']),
    [home, '~'],
    [temporary, 'Temp:'],
  ];
  return places
    .filter(([folder]) => folder.length > 3)
    .map(([folder, stand]) => {
      const parts = partsOf(folder);
      const isPersonal = !isOrdinary(profile) && homeParts.every((part, at) => fold(part) === fold(parts[at] ?? ''));
      const path = parts.map((part) => literal(part)).join(SLASH);
      return {
        // One slash at the start of a Unix path, so that `file:///` keeps its own.
        pattern: `(?<![\\w.-])${folder.startsWith('/') ? `/${path.slice(SLASH.length)}` : path}(?![\\w-]|\\.${WORD})`,
        length: 1000 + folder.length,
        stand,
        weight: isPersonal ? 'certain' : 'likely',
      };
    });
}

/** `before` and `after` are what makes a name of an ordinary word. */
function signsOfNames(names: string[], stand: string, before: string, after: string): Sign[] {
  return names.flatMap((name): Sign[] => {
    const [text, length] = [literal(name), name.length];
    if (!isOrdinary(name)) {
      return [{ pattern: `(?:(?<!${WORD})|(?<=%5C|%2F))${text}(?!${WORD})`, length, stand, weight: 'likely' }];
    }
    const word = `(?<!${WORD}|[_$-]|${WORD}\\.)${text}(?!${WORD}|[_-]|\\.${WORD})`;
    return [
      { pattern: `(?<=${before})${word}|${word}(?=${after})`, length, stand, weight: 'likely' },
      { pattern: word, length, stand, weight: 'ambiguous' },
    ];
  });
}

function signsOf(folders: string[], identity: Identity): Sign[] {
  const { home, users, hosts, domains } = identity;
  const profiles = /^(Users|home)$/i.test(partsOf(home).at(-2) ?? '') ? partsOf(home).slice(-1) : [];
  // Windows also knows a long folder name by its first six letters and a number.
  const shortNames = profiles.map((name) => `${literal(name.replace(/[ .]/g, '').slice(0, 6))}~\\d(?:\\.\\w{1,3})?`);
  const directoryNames = domains
    .filter((name) => name.includes('.'))
    .map((name) => `DC=${name.replaceAll('.', ',DC=')}`);
  const account = `(?:^|[\\s'"(=])[\\w.-]{1,64}\\\\{1,2}`;
  const likely = (pattern: string, stand: string): Sign => ({ pattern, stand, length: 500, weight: 'likely' });
  return [
    ...signsOfPlaces(folders, identity),
    // The rest of this folder's name is the employer's.
    likely(`(?<=[\\\\/])OneDrive(?:(?: |%20)-(?: |%20)|-)[^\\\\/'"\\n]{1,100}(?=[\\\\/'"]|$)`, 'OneDrive'),
    ...shortNames.map((pattern) => likely(`(?<=[\\\\/])${pattern}`, '<user>')),
    ...signsOfNames([...users, ...profiles], '<user>', `\\b(?:Users|home)${SLASH}|${account}`, `@${WORD}`),
    ...signsOfNames(hosts, '<host>', `\\\\\\\\|//|${WORD}@`, `\\\\${WORD}`),
    ...signsOfNames([...domains, ...directoryNames], '<domain>', `${WORD}@`, `\\\\${WORD}`),
  ].sort((a, b) => b.length - a.length);
}

/** Finds the known folders, the user, the host and the domain in a text, in any letter case. */
export function createFinder(folders: string[], identity: Identity): (text: string) => Finding[] {
  const signs = signsOf(folders, identity);
  const all = new RegExp(signs.map(({ pattern }) => `(${pattern})`).join('|'), 'giu');
  // Nearly every text has none, which this tells many times as fast.
  const { home, temporary, homesElsewhere, users, hosts, domains } = identity;
  const ends = [...folders, home, temporary, ...homesElsewhere].map((folder) => partsOf(folder).at(-1) ?? '');
  const clues = [...ends, ...users, ...hosts, ...domains, 'OneDrive', 'DC='].filter(Boolean).map((one) => literal(one));
  const anyClue = new RegExp([...clues, '~\\d'].join('|'), 'iu');
  return (text) =>
    anyClue.test(text)
      ? [...text.matchAll(all)].map((match) => {
          const { stand, weight } = signs[match.findLastIndex((group) => group !== undefined) - 1] as Sign;
          return { start: match.index, end: match.index + match[0].length, stand, weight };
        })
      : [];
}

/** The text, with a stand-in for each finding that is private in a text of this origin. */
export function anonymised(
  text: string,
  findings: Finding[],
  origin: Origin,
  isWritten: (finding: Finding) => boolean = () => false,
): string {
  let result = '';
  let from = 0;
  for (const finding of findings) {
    const { start, end, stand, weight } = finding;
    const isSuspect = origin === 'scripted' || (origin === 'compiled' && weight === 'likely');
    if (weight !== 'certain' && (!isSuspect || isWritten(finding))) continue;
    result += text.slice(from, start) + stand;
    from = end;
  }
  return result + text.slice(from);
}

/** Takes the known folders, the user, the host and the domain out of a message, and leaves the rest as it is. */
export function createAnonymiser(folders: string[], identity = machineIdentity()): (text: string) => string {
  let find: ReturnType<typeof createFinder> | undefined;
  return (text) => {
    find ??= createFinder(folders, identity);
    return anonymised(text, find(text), 'compiled');
  };
}

/** An error's words as they may be published: one line, with any absolute path cut down to its last part. */
export function publishableCause(message: string, anonymise: (text: string) => string): string {
  const line = anonymise(message.slice(0, 2000).replace(QUOTED_PATH, '$1$2$1')).replace(BARE_PATH, '');
  return line.replace(/\s+/g, ' ').trim();
}
