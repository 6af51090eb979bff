import { chmodSync, cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import iconv from 'iconv-lite';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { readContent } from '../../generator/content/content-folder.ts';
import { parseEntry } from '../../generator/content/entry-file.ts';
import { openSource } from '../../generator/read/help/comments/source-text.ts';
import { environmentFor, startFailure } from '../../generator/read/pwsh/launch.ts';
import { locatePwsh } from '../../generator/read/pwsh/locate.ts';
import { looksMisread } from '../../generator/system/decoding.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { injectFault } from '../support/held-files.ts';
import { FORMAT_1 } from '../support/released.ts';

let mend = () => {};
afterEach(() => {
  mend();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('finding PowerShell on Windows', () => {
  const BUILT_IN = 'Windows/System32/WindowsPowerShell/v1.0/powershell.exe';
  async function locateAmong(programs) {
    const root = writeFiles(scratch(), Object.fromEntries(programs.map((program) => [program, ''])));
    for (const program of programs) chmodSync(join(root, program), 0o755);
    vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    vi.stubEnv('PATH', `"${join(root, 'WindowsApps')}"`);
    vi.stubEnv('ProgramFiles', join(root, 'Programs'));
    vi.stubEnv('SystemRoot', join(root, 'Windows'));
    vi.stubEnv('CMDLET_ATLAS_CACHE', join(root, 'cache'));
    const notices = [];
    const found = await locatePwsh(undefined, { notice: (words) => notices.push(words) });
    return { found: found.slice(root.length + 1).replaceAll('\\', '/'), notices };
  }

  test("takes the Store's alias, on which stat fails", async () => {
    mend = injectFault({ calls: ['statSync'], path: 'WindowsApps/pwsh', code: 'EACCES' });
    expect(await locateAmong(['WindowsApps/pwsh.exe', BUILT_IN])).toEqual({
      found: 'WindowsApps/pwsh.exe',
      notices: [],
    });
  });

  test('takes a PowerShell 7 that is not on PATH yet', async () => {
    const installed = 'Programs/PowerShell/7/pwsh.exe';
    expect(await locateAmong([installed, BUILT_IN])).toEqual({ found: installed, notices: [] });
  });

  test('takes Windows PowerShell next, and says so', async () => {
    expect(await locateAmong([BUILT_IN])).toEqual({
      found: BUILT_IN,
      notices: [expect.stringContaining('using Windows PowerShell')],
    });
  });

  test('names the SDK that a private PowerShell needs', async () => {
    await expect(locateAmong([])).rejects.toThrow('takes the .NET 10 SDK');
  });

  test("gives Windows PowerShell none of PowerShell 7's module folders", () => {
    const portable = writeFiles(scratch(), { 'pwsh.dll': '' });
    const own = ['\\Program Files\\WindowsPowerShell\\Modules', '\\Team\\Modules'];
    const of7 = [
      '\\Documents\\PowerShell\\Modules',
      '\\program files\\powershell\\7-preview\\Modules\\',
      join(portable, 'Modules'),
    ];
    vi.stubEnv('PSModulePath', [...of7, ...own].join(delimiter));
    expect(environmentFor('C:\\Windows\\PowerShell.EXE')).toEqual({ PSModulePath: own.join(delimiter) });
    expect(environmentFor('C:\\PowerShell\\pwsh.exe')).toEqual({});
  });

  test('names an execution policy, in any language and however the message is broken', () => {
    const output = 'Die Datei worker.ps1 kann nicht geladen werden. Siehe about_Execution_\r\nPolicies.';
    expect(startFailure('powershell.exe', output)).toMatch(/^An execution policy.*Get-ExecutionPolicy -List/);
  });
});

test('comments that Windows PowerShell took for ANSI are read again as UTF-8', () => {
  const code = '# Größe\n<# Prüft – für 5 €, 日本 #>\nfunction Test-It { }';
  const file = join(writeFiles(scratch(), { 'a.psm1': code }), 'a.psm1');
  const text = iconv.decode(readFileSync(file), 'windows-1252');
  expect(openSource({ file, text })(text.indexOf('<#'), text.indexOf('\nfunction'))).toBe(
    '<# Prüft – für 5 €, 日本 #>',
  );
  expect([text, code, 'SÃO PAULO'].map(looksMisread)).toEqual([true, false, false]);
});

describe('a damaged content folder', () => {
  const ENTRY = 'modules/shapes/move-parcel.md';
  function copy() {
    const folder = scratch();
    cpSync(FORMAT_1, folder, { recursive: true });
    return folder;
  }

  test('is refused for a missing entry, and not for one that was moved', () => {
    const folder = copy();
    renameSync(join(folder, ENTRY), join(folder, 'renamed.md'));
    expect(readContent(folder).modules).toEqual(readContent(FORMAT_1).modules);
    rmSync(join(folder, 'renamed.md'));
    expect(() => readContent(folder)).toThrow(`${join(folder, ENTRY)} is listed in snapshot.json, but missing.`);
  });

  test('is refused wherever the facts of an entry are cut short', () => {
    const folder = copy();
    const text = readFileSync(join(folder, ENTRY), 'utf8');
    for (let end = 0; end < text.indexOf('\n---\n') + 4; end += 7) {
      expect(() => parseEntry(text.slice(0, end), ENTRY)).toThrow(`${ENTRY} is not a content entry`);
    }
    writeFileSync(join(folder, ENTRY), text.slice(0, text.indexOf('\nparameters:')));
    expect(() => readContent(folder)).toThrow(/move-parcel\.md is not a content entry: it is cut short/);
  });
});
