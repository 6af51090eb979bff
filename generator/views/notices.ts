import type { CommandEntry, ModuleEntry } from '../core/model/entry.ts';
import { isCommand } from '../core/model/names.ts';
import type { Sentence } from '../core/model/wording.ts';
import { joined, link, series } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import { commandLink, hrefOf } from './links.ts';
import { machineNotices } from './machines.ts';

/** A warning at the top of a page. A `calm` notice only informs, and is not styled as a warning. */
export interface Notice {
  words: Sentence;
  calm?: boolean;
}

const MOST_NAMESAKES = 12;

const noticeIf = (words: Sentence | false | undefined | '', calm = false): Notice[] => (words ? [{ words, calm }] : []);

export function staleNotice(module: string, { catalog }: PageContext): Notice[] {
  const cause = catalog.staleCause(module);
  return noticeIf(
    cause !== undefined && [
      `Stale: this is from an earlier snapshot, as ${module} could not be read this time: ${cause}`,
    ],
  );
}

function namesakeWarning({ name, kind }: CommandEntry, page: PageContext): Sentence | false {
  const others = page.catalog.namesakes(name).filter((other) => other.url !== page.url && isCommand(other));
  const links = others
    .slice(0, MOST_NAMESAKES)
    .map((other) =>
      link(other.folder ? `${other.folder}/${name}` : `${other.module}\\${other.name}`, hrefOf(other, page)),
    );
  const more = others.length > links.length ? ' and more' : '';
  return (
    links.length > 0 && [
      'Another command has this name: ',
      ...joined(links),
      kind === 'script' ? `${more}.` : `${more}. Put the module’s name and a backslash in front to choose.`,
    ]
  );
}

export function commandNotices(entry: CommandEntry, page: PageContext): Notice[] {
  const { hiddenByAlias, module, kind } = entry;
  return [
    ...staleNotice(module, page),
    ...machineNotices(module, page),
    ...noticeIf(
      hiddenByAlias !== undefined && [
        `An alias of the same name hides this ${kind}: typing the name runs `,
        commandLink(hiddenByAlias, page),
        '.',
      ],
    ),
    ...sourceNotice(entry),
    ...noticeIf(namesakeWarning(entry, page), true),
  ];
}

/** A notice that the entry was read from source, which names the facts that may therefore be missing. */
export function sourceNotice(entry: CommandEntry | ModuleEntry): Notice[] {
  const cause = entry.readFromSource;
  if (cause === undefined) return [];
  const gaps =
    entry.kind === 'module'
      ? ['compiled or generated commands']
      : [
          entry.dynamicParameters && 'its dynamic parameters',
          entry.parameters.some(({ valuesSource, values }) => valuesSource === 'computed' && values.length === 0) &&
            'its computed values',
        ].filter((gap) => gap !== false);
  const missing = series(gaps, 'and') || 'facts that only running it gives';
  return [{ words: [`Read from source, so ${missing} may be missing. ${cause}`], calm: true }];
}
