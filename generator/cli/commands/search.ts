import { type Command, InvalidArgumentError } from 'commander';
import { sameName } from '../../core/model/names.ts';
import { AtlasError, EXIT } from '../../core/model/problems.ts';
import { nearestNames } from '../../core/model/spelling.ts';
import { count, series } from '../../core/model/wording.ts';
import type { Hit } from '../../core/query/hit.ts';
import { platformMarkOf } from '../../core/query/platforms.ts';
import { createSearch } from '../../core/query/ranking.ts';
import type { SearchIndex } from '../../core/query/search-index.ts';
import { LONGEST_QUERY } from '../../core/query/terms.ts';
import { formatHits } from '../../write/terminal/hits.ts';
import { terminalOf } from '../../write/terminal/table.ts';
import { printJson } from '../../write/terminal/text.ts';
import { addSettings } from '../flags.ts';
import { cachedIndexes } from '../lookup/cached-index.ts';
import { openSnapshot, printNote } from '../lookup/open-snapshot.ts';

const DEFAULT_LIMIT = 10;
// Some hits lead to the site's parameter table and are not printed, so more hits are requested than the limit.
const SPARE_HITS = 10;

interface SearchOptions {
  json?: boolean;
  in?: string;
  limit: number;
}

const isPrinted = ({ page, kind }: Hit): boolean => page !== undefined || kind === 'common parameter';

function recordOf({ page, kind: hitKind, parameter, detail, example, url }: Hit): object {
  if (!page) return { module: '', command: '', kind: hitKind, parameter, synopsis: detail, url };
  const { module, name, kind, synopsis, where } = page;
  const command = kind === 'module' ? '' : name;
  return {
    module,
    command,
    kind,
    parameter,
    synopsis,
    example: example?.title,
    exampleNumber: example?.number,
    only: platformMarkOf(where) || undefined,
    url,
  };
}

function moduleNamed({ pages }: SearchIndex, typed: string): string {
  const modules = pages.distinct.map(({ module }) => module);
  const found = modules.find((module) => sameName(module, typed));
  if (found) return found;
  const suggestions = nearestNames(typed, modules);
  throw new AtlasError(
    `The snapshot has no module "${typed}".${suggestions.length > 0 ? ` Did you mean ${series(suggestions, 'or')}?` : ''}`,
  );
}

async function search(words: string[], { json, limit, in: wanted }: SearchOptions, command: Command): Promise<void> {
  const unknown = words.find((word) => /^--\w/.test(word) && !process.argv.includes('--'));
  if (unknown) throw new AtlasError(`search has no option ${unknown}. See search --help.`);
  const query = words.join(' ').trim();
  if (!query) throw new AtlasError('search needs a name or some words, such as "delete a file".');
  if (query.length > LONGEST_QUERY) throw new AtlasError(`A query may have ${LONGEST_QUERY} characters. Shorten it.`);
  const opened = await openSnapshot(command);
  const { index, tasks } = await cachedIndexes(opened);
  const { hits, total, absence } = createSearch(index, tasks)(
    query,
    limit + SPARE_HITS,
    wanted && moduleNamed(index, wanted),
  );
  const shown = hits.filter(isPrinted).slice(0, limit);
  // As a warning, it reaches the user of Find-AtlasCommand too.
  if (absence) printNote(`warning: ${absence}${shown.length > 0 ? ' The results are guesses.' : ''}`);
  if (json) printJson(shown.map(recordOf));
  else process.stdout.write(formatHits(shown, terminalOf()));

  const parameterHit = hits.find(({ page }) => !page);
  if (shown.length === 0) {
    printNote(
      `No command matches "${query}". ${parameterHit ? `For the parameter, try "cmdlet-atlas find ${parameterHit.title}".` : 'Try other words, or fewer.'}`,
    );
    process.exitCode = EXIT.findings;
  } else if (!json && process.stdout.isTTY && !opened.settings.quiet && total > hits.length) {
    process.stderr.write(`\nThe best ${shown.length} of ${count(total, 'match', 'matches')}; --limit shows more.\n`);
  }
}

function limitOf(typed: string): number {
  if (!/^[1-9]\d*$/.test(typed)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(typed);
}

export function define(command: Command): void {
  addSettings(command, ['content', 'merge', 'quiet', 'verbose'])
    .description('Find commands in the snapshot, by name or by what they do')
    .argument('<words...>', 'A name, an alias, or a task such as: delete a file')
    .option('--in <module>', 'Only in this module')
    .option('--limit <n>', 'How many results', limitOf, DEFAULT_LIMIT)
    .option('--json', 'Print one array of flat objects, best first')
    // A query may contain what looks like an option, as in "gci -rec".
    .allowUnknownOption()
    .helpOption('--help')
    .action(search);
}
