import * as fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { parameterFragment } from '../../generator/core/model/urls.ts';
import { IndexBuilder, pageFactsOf } from '../../generator/core/query/index-builder.ts';
import { explainNoMatch } from '../../generator/core/query/no-match.ts';
import { findRows } from '../../generator/core/query/parameter-search.ts';
import { rowUrl, toCsv } from '../../generator/core/query/rows.ts';
import { unpackIndex } from '../../generator/core/query/search-index.ts';
import { findMistake, parseTerms } from '../../generator/core/query/terms.ts';
import { stockSite } from '../support/atlas.ts';

let index = null;
let rows = [];
beforeAll(async () => {
  const { modules } = await stockSite();
  const builder = new IndexBuilder();
  for (const { entry, commands } of modules) {
    builder.addModule(
      entry.name,
      commands.map((page) => ({ ...pageFactsOf(page.entry), url: page.url, synopsis: '' })),
      [],
    );
  }
  index = unpackIndex(builder.build());
  rows = modules.flatMap(({ commands }) =>
    commands.flatMap(({ url, entry }) =>
      entry.parameters.map((parameter) => ({ url: url + parameterFragment(parameter.name), entry, parameter })),
    ),
  );
});

const like = (pattern, texts) => {
  const source = RegExp.escape(pattern).replaceAll('\\*', '.*').replaceAll('\\?', '.');
  return texts.some((text) => new RegExp(`^${source}$`, 'i').test(text));
};

/** The language as its manual words it, one row at a time. */
function plainlyMatches({ entry, parameter }, [filter, value]) {
  const inAnySet = (holds) => parameter.sets.some(holds);
  const is = (truth) => Boolean(truth) === (value === 'yes');
  const names = [parameter.name, ...parameter.aliases];
  const types = [parameter.type, parameter.fullType].flatMap((type) => [
    type,
    type.replace(/\[\]$/, '').replace(/^(System\.)?Nullable\[(.*)\]$/, '$2'),
  ]);
  switch (filter) {
    case '':
      return like(/[*?]/.test(value) ? value : `*${value}*`, names);
    case 'command':
      return like(value, [entry.name, ...entry.aliases]);
    case 'module':
      return like(value, [entry.module]);
    case 'type':
      return like(value, [...types, ...types.slice(2).map((type) => type.replace(/^[^[]*\./, ''))]);
    case 'value':
      return like(value, [...parameter.values, ...parameter.suggestions]);
    case 'mandatory':
      return is(inAnySet((set) => set.mandatory));
    case 'pipeline':
      if (value === 'value' || value === 'name')
        return inAnySet((set) => (value === 'name' ? set.byPropertyName : set.byValue));
      return is(inAnySet((set) => set.byValue || set.byPropertyName));
    case 'position':
      return /\d/.test(value) ? inAnySet((set) => set.position === +value) : is(inAnySet((set) => set.position >= 0));
    default:
      return is(parameter[filter]);
  }
}

/** Terms that are made from one row, so that several of them often match together. */
function termsAbout({ entry, parameter }) {
  const forms = (text) =>
    fc.constantFrom(text, text.toUpperCase(), text.slice(1, 4) || text, `${text.slice(0, 3)}*`, `?${text.slice(1)}`);
  const term = (filter, values) =>
    fc.tuple(
      fc.constant(filter),
      // A leading dash belongs to the syntax of a query, so it would not be searched for as text.
      values.filter((value) => !value.startsWith('-')),
    );
  return fc.array(
    fc.oneof(
      term('', forms(parameter.aliases[0] ?? parameter.name)),
      term('command', forms(entry.aliases[0] ?? entry.name)),
      term('module', forms(entry.module)),
      term('type', forms(parameter.type)),
      term('value', forms(parameter.values[0] ?? parameter.suggestions[0] ?? 'utf8')),
      ...['mandatory', 'wildcards', 'dynamic'].map((filter) => term(filter, fc.constantFrom('yes', 'no'))),
      term('pipeline', fc.constantFrom('value', 'name', 'yes', 'no')),
      term('position', fc.constantFrom('0', '1', 'yes', 'no')),
    ),
    { minLength: 1, maxLength: 3 },
  );
}

const urlsOf = (query) => Array.from(findRows(index, parseTerms(query)), (row) => rowUrl(index, row));

test('the engine finds what a plain filter over the entries finds', async () => {
  let fruitful = 0;
  const queries = fc.nat(rows.length - 1).chain((row) => termsAbout(rows[row]));
  await fc.assert(
    fc.property(queries, fc.boolean(), (terms, quoted) => {
      const query = terms.map(
        ([filter, value]) => (filter && `${filter}:`) + (quoted || /\s/.test(value) ? `"${value}"` : value),
      );
      const wanted = rows.filter((row) => terms.every((term) => plainlyMatches(row, term))).map(({ url }) => url);
      expect(urlsOf(query.join(' ')).sort()).toEqual(wanted.sort());
      if (wanted.length > 0) fruitful++;
    }),
    { numRuns: 300 },
  );
  expect(fruitful).toBeGreaterThan(120);
});

test('exact names come first, then prefixes, then the rest', () => {
  const byUrl = new Map(rows.map(({ url, parameter }) => [url, [parameter.name, ...parameter.aliases]]));
  const grades = urlsOf('-path').map((url) =>
    ['path', 'path*', '*path*'].findIndex((pattern) => like(pattern, byUrl.get(url))),
  );
  expect(grades).toEqual(grades.toSorted());
  expect([...new Set(grades)]).toEqual([0, 1, 2]);
});

test('any text is a query that gets rows or advice', async () => {
  const pieces = [...'*?"\'\\[(:-+ ', 'type:', '__proto__', 'constructor:', 'a', '\ud800', '*a'.repeat(100)];
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces) }), (query) => {
      const terms = parseTerms(query);
      const advice = findMistake(terms) ?? (findRows(index, terms).length === 0 && explainNoMatch(index, terms));
      if (advice) expect(advice.message).toMatch(/\w.*\./);
    }),
    { numRuns: 300 },
  );
});

test('whole numbers are numbers in the CSV', () => {
  expect(toCsv([['0', '12', '-1', '-0', '1.0', '123456789012']])).toBe(
    '\uFEFF0,12,-1,"\'-0","\'1.0","\'123456789012"\r\n',
  );
});

test('cells of the CSV stay text in a spreadsheet', () => {
  expect(toCsv([['=1+1', '-Path', '@a', '007', 'say "hi", twice', 'plain']])).toBe(
    '\uFEFF"\'=1+1","\'-Path","\'@a","\'007","say ""hi"", twice","plain"\r\n',
  );
});
