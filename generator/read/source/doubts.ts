import { relative } from 'node:path';
import { abridged } from '../../core/model/wording.ts';
import { withForwardSlashes } from '../../system/paths.ts';
import { type Place, placeInFile } from './syntax.ts';

// What the loader could not follow or decide, and the warnings that say so.

const LIST_FUNCTIONS = "List the public functions in the manifest's FunctionsToExport, or use --read import.";
const IMPORT = 'Use --read import, or --read either where the module can be imported.';

const WORDING = {
  'unknown-code': `the code that this loads is only known at import, so commands may be missing. ${LIST_FUNCTIONS}`,
  'missing-file': `a file that this loads was not found, so commands may be missing. Build the module first, or correct the path.`,
  'too-complex': `this runs too long or nests too deeply to be followed, so commands may be missing. ${LIST_FUNCTIONS}`,
  'unknown-function': `the function that this defines is only known at import, and has no page. ${IMPORT}`,
  'unknown-global': `the global function that this defines is only known at import, and has no page. ${IMPORT}`,
  'unknown-alias': `the aliases that this defines or exports are only known at import, so the pages may list too few or too many. ${IMPORT}`,
  'unknown-exports': `what this exports is only known at import, so the public functions were inferred from folders and names. ${LIST_FUNCTIONS}`,
  'undecided-exports': `this condition is only decided at import, and changes the exports. The narrower set is published. ${IMPORT}`,
  'undecided-definition': `this condition is only decided at import, and functions depend on it, so commands may be missing or extra. ${LIST_FUNCTIONS}`,
};

export type DoubtKind = keyof typeof WORDING;

export interface Doubt {
  kind: DoubtKind;
  place: Place;
}

const LONGEST_QUOTE = 60;
const MOST_WARNINGS = 20;

/** The doubts of one import. A statement in a loop counts once. */
export class Doubts {
  readonly #byPlace = new Map<string, Doubt>();

  add(kind: DoubtKind, where: Place): void {
    const place = placeInFile(where);
    this.#byPlace.set(`${kind} ${place.outline.file} ${place.node.start}`, { kind, place });
  }

  get all(): Doubt[] {
    return [...this.#byPlace.values()];
  }
}

function warningOf({ kind, place: { outline, node } }: Doubt, moduleFolder: string): string {
  const line = outline.text.slice(0, node.start).split(/\r\n?|\n/).length;
  const [firstLine = ''] = outline.text.slice(node.start, node.end).split(/[\r\n]/, 1);
  const file = withForwardSlashes(relative(moduleFolder, outline.file));
  return `${file}, line ${line} (${abridged(firstLine.trim(), LONGEST_QUOTE)}): ${WORDING[kind]}`;
}

export function warningsOf(doubts: Doubt[], moduleFolder: string): string[] {
  // Several doubts of one kind on one line are one warning.
  const byLine = Map.groupBy(doubts, ({ kind, place: { outline, node } }) =>
    [kind, outline.file, outline.text.lastIndexOf('\n', node.start)].join(' '),
  );
  const firsts = [...byLine.values()].flatMap((onLine) => onLine.slice(0, 1));
  const warnings = firsts.slice(0, MOST_WARNINGS).map((doubt) => warningOf(doubt, moduleFolder));
  const rest = firsts.length - MOST_WARNINGS;
  return rest > 0 ? [...warnings, `More of its lines could not be followed: ${rest}.`] : warnings;
}

export const guessWarning = (moduleFile: string): string =>
  `Neither ${moduleFile} nor the code says which functions are public, so they were chosen by their names. ${LIST_FUNCTIONS}`;
