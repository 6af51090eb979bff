import { join } from 'node:path';
import * as fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { inspect } from '../../generator/read/pwsh/inspection.ts';
import { WorkerPool } from '../../generator/read/pwsh/worker-pool.ts';
import { textForPowerShell, withEditedComments } from '../../generator/read/snapshot/cache/comment-edits.ts';
import { PWSH } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';

const pool = new WorkerPool(PWSH);
afterAll(() => pool.close());
const folder = scratch();
const file = join(folder, 'Rooms.psm1');

async function imported(contents) {
  writeFiles(folder, { 'Rooms.psm1': contents });
  return inspect(
    pool,
    { kind: 'module', name: 'Rooms', paths: [file], shipped: false },
    { seconds: 120, onOutput() {} },
  );
}

const factsOf = ({ commands, sources }) => JSON.parse(JSON.stringify({ commands, sources }));

// Each ¦ is a place where text is inserted.
const TEMPLATE = `¦# Rooms¦
$size = 1¦
¦function Get-Room {¦
  <# .SYNOPSIS¦ Gets. #> ¦param($Name = 'a'¦, ¦$Wing)¦
  Write-Output a¦ ¦
}¦
filter Skip-Room {¦ ¦}; ¦function Set-Room($One,¦ $Two) { begin { } ¦}¦
`;
const PARTS = TEMPLATE.split('¦');
const ORIGINAL = PARTS.join('');
const INSERTIONS = [
  ' ',
  '\n',
  '\r\n',
  '\r',
  '# é\n',
  '<# a\n} #>',
  '#',
  '<#',
  '#>',
  ';',
  '`\n',
  '\n#Requires -Version 5\n',
];

test('whenever facts are shifted, they are those that PowerShell reports', async () => {
  const raw = await imported(ORIGINAL);
  const insertion = fc.tuple(fc.nat(PARTS.length - 2), fc.constantFrom(...INSERTIONS));
  const edits = await fc.sample(fc.array(insertion, { minLength: 1, maxLength: 3 }), 120);
  const texts = edits.map((insertions) => {
    const parts = [...PARTS];
    for (const [place, text] of insertions) parts[place] += text;
    return parts.join('');
  });
  const shiftable = [...new Set(texts)].filter((text) => withEditedComments(raw, file, text));
  expect(shiftable.length).toBeGreaterThan(15);
  for (const text of shiftable) {
    expect(factsOf(withEditedComments(raw, file, text)), text).toEqual(factsOf(await imported(text)));
  }
});

test('a script is decoded as PowerShell decodes it, or not at all', async () => {
  const text = ORIGINAL.replace('Gets', 'Gets “é” 🚪').replaceAll('\n', '\r\n');
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
  for (const bytes of [Buffer.from(text), Buffer.from(`\uFEFF${text}`), utf16, Buffer.from(utf16).swap16()]) {
    expect(textForPowerShell(bytes, 'Core')).toBe((await imported(bytes)).sources[0].text);
  }
  expect(textForPowerShell(Buffer.from('# é', 'latin1'), 'Core')).toBeUndefined();
  expect(textForPowerShell(Buffer.from('# é'), 'Desktop')).toBeUndefined();
});
