import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { readContent } from '../../generator/content/content-folder.ts';
import { selectParameters, textPageOf } from '../../generator/views/selection.ts';
import { formatSelection, formatText } from '../../generator/write/terminal/command.ts';
import { formatHits } from '../../generator/write/terminal/hits.ts';
import { formatTable, widthOf } from '../../generator/write/terminal/table.ts';
import { FORMAT_1 } from '../support/released.ts';

const { snapshot, modules } = readContent(FORMAT_1);
const commands = modules.flatMap((module) => module.commands.map(({ entry }) => entry));
const named = (name) => commands.find((entry) => entry.name === name);
const shown = (entry, width, options = {}, colour = false) =>
  formatSelection(selectParameters(entry, snapshot.commonParameters, options), options, { width, colour });
const tooLong = (text, width) => text.split('\n').filter((line) => widthOf(line) > width);
const letters = (text) => text.replace(/\s/g, '');

describe.each([24, 40, 60, 80, 100, 120, 200])('in %i columns', (width) => {
  test('no line is too long, and no parameter or piece of syntax is lost', () => {
    for (const entry of commands) {
      const text = shown(entry, width);
      expect(tooLong(text + shown(entry, width, { values: true }), width)).toEqual([]);
      for (const { name } of entry.parameters) expect(letters(text)).toContain(`-${name}`);
      for (const { syntax } of entry.parameterSets) expect(letters(text)).toContain(letters(syntax));
    }
  });

  test('colour moves nothing', () => {
    const entry = named('Move-Parcel');
    expect(stripVTControlCharacters(shown(entry, width, {}, true))).toBe(shown(entry, width));
  });

  test('results of search and topics fit', () => {
    const page = { synopsis: 'Gets the items and child items in one or more locations.' };
    const hit = { title: 'Get-ChildItem', module: 'Microsoft.PowerShell.Management', kind: 'command', page };
    const text = formatHits([{ ...hit, example: { number: 2, title: 'Hidden files' } }], { width, colour: false });
    expect(tooLong(text, width)).toEqual([]);
    expect(letters(text)).toBe(letters(`${hit.title}${hit.module}${page.synopsis}Example 2: Hidden files`));
    const topic = {
      kind: 'topic',
      name: 'about_Long_Lines_And_Names',
      module: 'M',
      helpFormat: 'markdown',
      synopsis: '',
    };
    const body = `${page.synopsis}\n\n- ${page.synopsis}\n  1. ${page.synopsis}\n\n> [!NOTE]\n> ${page.synopsis}`;
    expect(tooLong(formatText(textPageOf({ ...topic, body }), { width, colour: false }), width)).toEqual([]);
  });
});

test("a parameter's first sentence comes where there is room", () => {
  const entry = named('Get-Invoice');
  const description = 'as four digits';
  const widths = [80, 99, 100, 240, undefined];
  expect(widths.map((width) => shown(entry, width).includes(description))).toEqual([false, false, true, true, true]);
});

test('a table wraps or cuts its cells, then becomes records, and counts wide characters twice', () => {
  const columns = [{ heading: 'Name', whole: true }, 'Type', { heading: 'Values', truncate: true }];
  const table = (width) =>
    formatTable(columns, [['-名前', 'string or number', 'one, two, three']], { width, colour: false });
  expect(table(undefined).split('\n')[2]).toBe('-名前  string or number  one, two, three');
  expect(table(29)).toBe(
    'Name   Type        Values\n----   ----        ------\n-名前  string or   one, two,…\n       number\n',
  );
  expect(table(20)).toBe('Name    -名前\nType    string or\n        number\nValues  one, two,\n        three\n');
});
