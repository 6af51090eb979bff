import { membershipIn, setLabel } from '../core/binding/set-choice.ts';
import { inProvider } from '../core/binding/sets.ts';
import { shortestCalls } from '../core/binding/shortest-call.ts';
import type { CommandEntry, ParameterSet } from '../core/model/entry.ts';
import type { Membership } from '../core/model/parameter.ts';
import { parameterFragment, relativeUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import { partTags } from './machines.ts';
import type { Tag } from './tags.ts';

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
  tags: Tag[];
  /** The set's syntax line, as PowerShell prints it. */
  line: string;
  /** The parameters of the line. With several sets, the parameters in `SyntaxView.shared` are left out. */
  parts: SyntaxPart[];
  shortest: string;
  remark: Sentence;
}

export interface SyntaxView {
  /** The providers that have this syntax. Empty unless the syntax differs by provider. */
  providers: string[];
  sets: SetView[];
  /** The parameters that are optional and named in every set. Empty if there is only one set. */
  shared: SyntaxPart[];
}

const COMMON = '[<CommonParameters>]';
/** The space before `-Name`, `[-Name`, `[[-Name` or `[<CommonParameters>]` in a syntax line. */
const BEFORE_PARAMETER = / (?=\[{0,2}-|\[<CommonParameters>\]$)/;
/** Splits `[[-Path] <string>]` into `[[`, `Path` and `] <string>]`. */
const PARAMETER = /^(\[*)-(.+?)((?:\]| <).*)?$/s;

export const DYNAMIC_NOTE = 'This command has dynamic parameters: other arguments may bring other parameters.';

function syntaxIn(command: CommandEntry, { url }: PageContext): Omit<SyntaxView, 'providers'> {
  const { parameterSets, parameters } = command;
  const hasOneSet = parameterSets.length === 1;
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]));
  const isOptionalAndNamed = ({ mandatory, position }: Membership): boolean => !mandatory && position === undefined;
  const shared = new Set(
    hasOneSet
      ? []
      : parameters.filter(({ sets }) => sets.length >= parameterSets.length && sets.every(isOptionalAndNamed)),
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
      if (piece === COMMON) return hasOneSet ? common : [];
      const [, before = '', name = '', after = ''] = PARAMETER.exec(piece) ?? [];
      const parameter = byName.get(name);
      const membership = parameter && membershipIn(parameter, set.name);
      if (!membership) return { before: piece, name: '', after: '' };
      if (shared.has(parameter)) return [];
      const part = { before, name: `-${name}`, after, href: parameterFragment(name), mandatory: membership.mandatory };
      return hasOneSet || !isOptionalAndNamed(membership) ? part : { ...part, after: ']' };
    });
  }

  return {
    sets: shortestCalls(command).map(({ set, text, note, parameters: needed, reach }) => ({
      label: hasOneSet && setLabel(set.name) !== set.name ? '' : setLabel(set.name),
      default: set.default && !hasOneSet,
      tags: partTags(command.availability, 'set', set.name),
      line: set.syntax,
      parts: partsOf(set),
      shortest: text,
      remark: note.length === 0 && needed.length === 0 && reach === 'named' ? ['Nothing is mandatory.'] : note,
    })),
    shared: [
      ...[...shared].map(({ name }) => ({ before: '', name: `-${name}`, after: '', href: parameterFragment(name) })),
      ...(command.advanced && !hasOneSet ? [{ ...common, before: '<', after: '>' }] : []),
    ],
  };
}

/** A view for each group of providers that share a syntax. The group with FileSystem comes first. */
export function syntaxViews(entry: CommandEntry, page: PageContext): SyntaxView[] {
  const providerGroups = [
    ...Map.groupBy(entry.providers, ({ parameterSets }) => JSON.stringify(parameterSets)).values(),
  ];
  if (providerGroups.length < 2) return [{ providers: [], ...syntaxIn(inProvider(entry), page) }];
  return providerGroups.map((group) => ({
    providers: group.map(({ name }) => name),
    ...syntaxIn(inProvider(entry, group[0]?.name), page),
  }));
}
