import type { Entry } from '../model/entry.ts';
import { fold } from '../model/names.ts';
import { walk } from '../prose/markdown.ts';
import { asLine, lineText, type Prose, parseProse } from '../prose/tree.ts';
import type { SymbolPassage } from './task-index.ts';

// Symbols are the operators and variables that topics and guides explain. A search by words cannot find them.

/** Where a page best explains a symbol. */
export interface SymbolUse {
  score: number;
  excerpt: [before: string, symbol: string, after: string];
}

// `&&`, `??=`, `--%`, `|` or `@{}`, but not a rule such as `---`.
const OPERATOR = /^(?!(.)\1\1)([&|?:.=+*/%!-]{2,3}|[&|!]|[@$?](\(\)|\{\}|\[\]))$/;
// `>`, `2>>` or `*>&1`
const REDIRECTION = /^[1-6*]?>(>|&[12])?$/;
// `$?`, `$LASTEXITCODE`, `$env:PATH` or `-match`
const VARIABLE_OR_DASHED = /^(\$([?^$]|[a-z_]\w*(:\w+)?)|-[a-z]+)$/i;
const EMPTY_BRACKETS = /([({[]) (?=[)}\]])/g;

/** What the place of a symbol says about its page. Among equal places, the number of mentions decides. */
const PLACE = { synopsis: 400, wholeHeading: 300, edgeOfHeading: 250, heading: 200, startOfBlock: 100, elsewhere: 0 };
const MOST_MENTIONS = 49;
const MOST_SYMBOLS_OF_PAGE = 200;
const MOST_PAGES_OF_SYMBOL = 3;
const WORDS_BEFORE = 5;
const WORDS_AFTER = 12;
const LONGEST_CONTEXT = 100;

interface Block {
  kind: 'synopsis' | 'heading' | 'text';
  words: string[];
}

const isSymbol = (text: string): boolean =>
  OPERATOR.test(text) || REDIRECTION.test(text) || VARIABLE_OR_DASHED.test(text);

/** The symbol in a word such as `&&,` or `(--%)`. */
function symbolIn(word: string): string | undefined {
  if (/^\p{L}/u.test(word)) return undefined;
  const bare = word.replace(/[.,;:]$/, '').replace(/^[("'](.+)[)"']$/, '$1');
  return [bare, word].find(isSymbol);
}

const wordsIn = (prose: Prose): string[] => lineText(asLine(prose)).replace(EMPTY_BRACKETS, '$1').split(' ');

/** Code blocks are left out: they use symbols, and do not explain them. */
function blocksOf({ synopsis, body, helpFormat }: Entry & { synopsis: string }): Block[] {
  const blocks: Block[] = [{ kind: 'synopsis', words: wordsIn(parseProse(synopsis, helpFormat)) }];
  const items = new Set<unknown>();
  for (const [node] of walk({ type: 'root', children: parseProse(body, helpFormat) })) {
    if (node.type === 'listItem') items.add(node.children[0]);
    if (node.type !== 'heading' && node.type !== 'paragraph' && node.type !== 'tableRow') continue;
    const words = wordsIn([node]);
    // In a plain-text topic, a heading is only a line by itself.
    const isHeading = node.type === 'heading' || (helpFormat === 'text' && words.length === 1 && !items.has(node));
    blocks.push({ kind: isHeading ? 'heading' : 'text', words });
  }
  return blocks;
}

function placeOf({ kind, words }: Block, position: number): number {
  if (kind === 'synopsis') return PLACE.synopsis;
  if (kind === 'text') {
    const startsExplanation = position === 0 && words.length > 1 && words[1] !== '=';
    return startsExplanation ? PLACE.startOfBlock : PLACE.elsewhere;
  }
  if (words.length === 1) return PLACE.wholeHeading;
  // "Pipeline operator |" is about the symbol, and "-File | -f" is not.
  return position === 0 || position === words.length - 1 ? PLACE.edgeOfHeading : PLACE.heading;
}

function excerptAt({ kind, words }: Block, position: number, symbol: string, next?: Block): SymbolUse['excerpt'] {
  const word = words[position] as string;
  const start = word.indexOf(symbol);
  const leading = [...words.slice(Math.max(0, position - WORDS_BEFORE), position), word.slice(0, start)];
  const explanation = kind === 'heading' ? (next?.words ?? []) : [];
  const following = [word.slice(start + symbol.length), ...words.slice(position + 1), ...explanation];
  const before = (position > WORDS_BEFORE ? '… ' : '') + leading.join(' ').slice(-LONGEST_CONTEXT);
  const after = following.slice(0, WORDS_AFTER).join(' ').slice(0, LONGEST_CONTEXT);
  return [before, symbol, following.length > WORDS_AFTER ? `${after} …` : after];
}

export function symbolsOf(entry: Entry): SymbolUse[] {
  if (entry.kind !== 'topic' && entry.kind !== 'guide') return [];
  const blocks = blocksOf(entry);
  const uses = new Map<string, { place: number; mentions: number; excerpt: SymbolUse['excerpt'] }>();
  for (const [at, block] of blocks.entries()) {
    for (const [position, word] of block.words.entries()) {
      const symbol = symbolIn(word);
      if (!symbol) continue;
      const place = placeOf(block, position);
      const earlier = uses.get(fold(symbol));
      const mentions = (earlier?.mentions ?? 0) + 1;
      if (earlier && earlier.place >= place) earlier.mentions = mentions;
      else uses.set(fold(symbol), { place, mentions, excerpt: excerptAt(block, position, symbol, blocks[at + 1]) });
    }
  }
  // Of two pages with a heading for a symbol, the reference is the one that has such headings for many.
  const headings = [...uses.values()].filter(({ place }) => place === PLACE.wholeHeading).length;
  return (
    [...uses.values()]
      // Most variables and parameters in running text belong to an example, and the search of help text finds them.
      .filter(({ place, excerpt: [, symbol] }) => place > PLACE.elsewhere || !VARIABLE_OR_DASHED.test(symbol))
      .map(({ place, mentions, excerpt }) => ({
        score: place + Math.min(place === PLACE.wholeHeading ? headings : mentions, MOST_MENTIONS),
        excerpt,
      }))
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_SYMBOLS_OF_PAGE)
  );
}

/** The best passages for each symbol, best first. `pages` holds the symbols of each page of the search index. */
export function bestPassages(pages: SymbolUse[][]): SymbolPassage[] {
  const uses = pages.flatMap((own, page) => own.map((use) => ({ ...use, page }))).sort((a, b) => b.score - a.score);
  return [...Map.groupBy(uses, ({ excerpt: [, symbol] }) => fold(symbol)).values()].flatMap((same) =>
    same.slice(0, MOST_PAGES_OF_SYMBOL).map(({ page, excerpt }): SymbolPassage => [page, ...excerpt]),
  );
}
