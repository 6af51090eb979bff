import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { LARGEST_MAML_FILE } from '../../generator/read/files/text-file.ts';
import { readMaml } from '../../generator/read/help/maml/maml.ts';
import { built, moduleFlags } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { maml, mamlCommand } from '../support/maml.ts';

const read = (contents) => readMaml(join(writeFiles(scratch(), { 'a.xml': contents }), 'a.xml'));
const synopsisIn = async (contents) => (await read(contents)).commands.get('get-a').synopsis;

/** A module whose one command, Get-NAME, has MAML at each path, with that path as its synopsis. */
function moduleWith(root, name, paths) {
  const folder = writeModule(root, name, `# .EXTERNALHELP ${name}-help.xml\nfunction Get-${name} { }`);
  return writeFiles(folder, Object.fromEntries(paths.map((path) => [path, maml(`Get-${name}`, path)])));
}

test('--culture takes its own help, then a parent’s, a sibling’s, and at last English', async () => {
  const root = scratch();
  const cases = {
    Exact: ['de-AT', 'de', 'de-DE', 'en-US'],
    Parent: ['de', 'de-DE', 'en-US'],
    Sibling: ['DE-de', 'en-US'],
    English: ['en-GB', 'fr-FR'],
  };
  const folders = Object.entries(cases).map(([name, cultures]) =>
    moduleWith(
      root,
      name,
      cultures.map((culture) => `${culture}/${name}-help.xml`),
    ),
  );
  const { command } = await built(['snapshot', '--culture', 'de-AT', ...moduleFlags(folders)]);
  for (const [name, [best]] of Object.entries(cases)) {
    expect(command(`Get-${name}`).synopsis).toBe(`${best}/${name}-help.xml`);
  }
});

test('help is found beside a module and in a nested one, and --help-path wins', async () => {
  const root = scratch();
  const outer = writeFiles(join(root, 'Outer'), {
    'Outer.psd1': "@{ ModuleVersion = '1.0'; NestedModules = 'parts/Part.psm1' }",
    'parts/Part.psm1': '# .EXTERNALHELP Part.psm1-help.xml\nfunction Get-Part { }',
    'parts/en-US/Part.psm1-Help.xml': maml('Get-Part', 'Nested.'),
  });
  const help = writeFiles(scratch(), { 'deep/er/Given-help.xml': maml('Get-Given', 'From the flag.') });
  const modules = [
    outer,
    moduleWith(root, 'Beside', ['Beside-help.xml']),
    moduleWith(root, 'Given', ['Given-help.xml']),
  ];
  const { commands } = await built(['snapshot', '--help-path', help, ...moduleFlags(modules)]);
  expect(commands.map(({ synopsis }) => synopsis)).toEqual(['Beside-help.xml', 'From the flag.', 'Nested.']);
});

test('a malformed, deep or huge file costs only its own prose, with a warning that names it', async () => {
  const root = scratch();
  const names = ['Broken', 'Deep', 'Fine', 'Huge'];
  const folders = names.map((name) => moduleWith(root, name, [`en-US/${name}-help.xml`]));
  writeFiles(root, {
    'Broken/en-US/Broken-help.xml': '<helpItems><command:command>',
    'Deep/en-US/Deep-help.xml': '<a>'.repeat(100_000),
  });
  truncateSync(join(root, 'Huge/en-US/Huge-help.xml'), LARGEST_MAML_FILE + 1);
  const { commands, stderr } = await built(['snapshot', ...moduleFlags(folders)]);
  expect(commands.map(({ helpSource }) => helpSource)).toEqual([undefined, undefined, 'maml', undefined]);
  expect(stderr).toMatch(/Broken-help\.xml is left out: it is not well-formed XML/);
  expect(stderr).toMatch(/Deep-help\.xml is left out: .* limit of 64/);
  expect(stderr).toMatch(/Huge-help\.xml is left out: .* limit of 512 MB/);
});

test('entities that a document declares are never expanded', async () => {
  const doctype = '<!DOCTYPE helpItems [<!ENTITY a "boom"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "secret.txt">]>';
  expect(await synopsisIn(maml('Get-A', '&b; &c; &amp; &#233;', '', doctype))).toBe('&b; &c; & é');
});

describe('is decoded', () => {
  const text = (declared) => maml('Get-A', 'Café – 5 €', '', `<?xml version="1.0" encoding="${declared}"?>`);
  test.each([
    ['by its mark, whatever it declares', iconv.encode(text('utf-8'), 'utf-16le', { addBOM: true })],
    ['as big-endian UTF-16', iconv.encode(text('utf-16'), 'utf-16be', { addBOM: true })],
    ['by its declaration', iconv.encode(text('windows-1250'), 'windows-1250')],
    ['as UTF-8 when it wrongly declares UTF-16', text('utf-16')],
    [
      'as UTF-8 when one byte of Windows-1252 has strayed into it',
      Buffer.concat([
        Buffer.from(text('utf-8').split('é')[0]),
        Buffer.of(0xe9),
        Buffer.from(text('utf-8').split('é')[1]),
      ]),
    ],
    ['as Windows-1252 when it is not UTF-8', iconv.encode(text('utf-8'), 'windows-1252')],
  ])('%s', async (_, contents) => {
    expect(await synopsisIn(contents)).toBe('Café – 5 €');
  });

  test('across the pieces in which a large file is read', async () => {
    const commands = Array.from({ length: 3000 }, (_, at) => mamlCommand(`Get-A${at}`, '東京€'.repeat(100)));
    const { commands: found } = await read(`<helpItems>${commands.join('')}</helpItems>`);
    expect([found.size, ...new Set([...found.values()].map(({ synopsis }) => synopsis))]).toEqual([
      3000,
      '東京€'.repeat(100),
    ]);
  });
});
