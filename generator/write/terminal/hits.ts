import { exampleLine, type Hit } from '../../core/query/hit.ts';
import { platformMarkOf } from '../../core/query/platforms.ts';
import { formatTable, styled, type Terminal, wrapped } from './table.ts';
import { plainLine } from './text.ts';

const INDENT = '    ';

const synopsisLines = ({ page, detail = '', excerpt, example }: Hit): string[] =>
  [excerpt?.join('') ?? page?.synopsis ?? detail, example ? exampleLine(example) : ''].filter(Boolean);

const platformSuffix = ({ page }: Hit): string => {
  const mark = platformMarkOf(page?.where);
  return mark && ` (${mark})`;
};

/**
 * The results of `search`. Piped output has a row for each result. In a terminal the synopsis goes on its own line,
 * for lack of room.
 */
export function formatHits(hits: Hit[], terminal: Terminal): string {
  if (hits.length === 0) return '';
  const { width } = terminal;
  if (width === undefined) {
    const rows = hits.map((hit) => [hit.title + platformSuffix(hit), hit.module ?? '', synopsisLines(hit).join(' ')]);
    return formatTable(['Name', 'Module', 'Synopsis'], rows, terminal);
  }
  return hits
    .flatMap((hit) => {
      const { title, kind, alias, module } = hit;
      const facts = [alias ? `alias ${alias}` : kind !== 'command' && kind, module, platformMarkOf(hit.page?.where)]
        .filter(Boolean)
        .join(', ');
      const head = `${styled('bold', plainLine(title), terminal)}  ${styled('dim', plainLine(facts), terminal)}`;
      const lines = synopsisLines(hit).flatMap((text) => wrapped(plainLine(text), width - INDENT.length));
      return [...wrapped(head, width), ...lines.map((line) => INDENT + line)];
    })
    .map((line) => `${line}\n`)
    .join('');
}
