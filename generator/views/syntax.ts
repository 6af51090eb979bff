import { membershipIn, setLabel } from '../core/binding/set-choice.ts';
import { inProvider } from '../core/binding/sets.ts';
import { shortestCalls } from '../core/binding/shortest-call.ts';
import type { CommandEntry, ParameterSet } from '../core/model/entry.ts';
import type { Membership } from '../core/model/parameter.ts';
import { parameterFragment, relativeUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import { partMarks } from './machines.ts';
import type { Tag } from './marks.ts';
/** A parameter in a syntax line. Only `name` is the link. */
export interface SyntaxPart {
  before: string;
  name: string;
  after: string;
  href?: string;
  mandatory?: boolean;
}

export interface SetView {
  /** Empty for the only set of a command that names none. */
  label: string;
  default: boolean;
  marks: Tag[];
  /** As PowerShell prints it. */
  line: string;
  /** With several sets, only what tells this one from the others. */
  parts: SyntaxPart[];
  shortest: string;
  remark: Sentence;
}

export interface SyntaxView {
  /** Those in which the syntax is this; none unless it differs by provider. */
  providers: string[];
  sets: SetView[];
  /** What is optional and named in every set, if there are several. */
  shared: SyntaxPart[];
}

const COMMON = '[<CommonParameters>]';
const BEFORE_PARAMETER = / (?=\[{0,2}-|\[<CommonParameters>\]$)/;
const PARAMETER = /^(\[*)-(.+?)((?:\]| <).*)?$/s;

export const DYNAMIC_NOTE = 'This command has dynamic parameters: other arguments may bring other parameters.';

function syntaxIn(command: CommandEntry, { url }: PageContext): Omit<SyntaxView, 'providers'> {
  const { parameterSets, parameters } = command;
  const isAlone = parameterSets.length === 1;
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]));
  const isPlain = ({ mandatory, position }: Membership): boolean => !mandatory && position === undefined;
  const shared = new Set(
    isAlone ? [] : parameters.filter(({ sets }) => sets.length >= parameterSets.length && sets.every(isPlain)),
  );
  const common = {
    before: '[<',
    name: 'CommonParameters',
    after: '>]',
    href: relativeUrl(url, SITE_PAGES.commonParameters),
  };

  function partsOf(set: ParameterSet): SyntaxPart[] {
    // A script's name may itself hold " -".
    const [, ...pieces] = set.syntax
      .slice(set.syntax.startsWith(command.name) ? command.name.length : 0)
      .split(BEFORE_PARAMETER);
    return pieces.flatMap((piece): SyntaxPart | [] => {
      if (piece === COMMON) return isAlone ? common : [];
      const [, before = '', name = '', after = ''] = PARAMETER.exec(piece) ?? [];
      const parameter = byName.get(name);
      const membership = parameter && membershipIn(parameter, set.name);
      if (!membership) return { before: piece, name: '', after: '' };
      if (shared.has(parameter)) return [];
      const part = { before, name: `-${name}`, after, href: parameterFragment(name), mandatory: membership.mandatory };
      return isAlone || !isPlain(membership) ? part : { ...part, after: ']' };
    });
  }

  return {
    sets: shortestCalls(command).map(({ set, text, note, parameters: needed, reach }) => ({
      label: isAlone && setLabel(set.name) !== set.name ? '' : setLabel(set.name),
      default: set.default && !isAlone,
      marks: partMarks(command.availability, 'set', set.name),
      line: set.syntax,
      parts: partsOf(set),
      shortest: text,
      remark: note.length === 0 && needed.length === 0 && reach === 'named' ? ['Nothing is mandatory.'] : note,
    })),
    shared: [
      ...[...shared].map(({ name }) => ({ before: '', name: `-${name}`, after: '', href: parameterFragment(name) })),
      ...(command.advanced && !isAlone ? [{ ...common, before: '<', after: '>' }] : []),
    ],
  };
}

/** Once for each way in which the syntax differs by provider, FileSystem's first. */
export function syntaxViews(entry: CommandEntry, page: PageContext): SyntaxView[] {
  const alike = [...Map.groupBy(entry.providers, ({ parameterSets }) => JSON.stringify(parameterSets)).values()];
  if (alike.length < 2) return [{ providers: [], ...syntaxIn(inProvider(entry), page) }];
  return alike.map((group) => ({
    providers: group.map(({ name }) => name),
    ...syntaxIn(inProvider(entry, group[0]?.name), page),
  }));
}
