import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, type MockInstance, test, vi } from 'vitest';
import { applyJournal, STAGING, undoJournal, writeJournal } from '../../generator/system/journal.ts';
import { lockForReading, OwnedFolder } from '../../generator/system/owned-folder.ts';
import { scratch, treeOf, writeFiles } from '../support/files.ts';
import { injectFault } from '../support/held-files.ts';

const BEFORE = {
  'a.html': 'old a',
  'same.html': 'same',
  'gone/deep/b.html': 'old b',
  'kept/c.html': 'old c',
  turns: 'file',
};
const CHANGED = { 'a.html': 'new a', 'new/d.html': 'new d', 'kept/c.html': 'new c', 'turns/folder.html': 'new' };
const REMOVED = ['gone/deep/b.html', 'turns'];
const AFTER = { ...CHANGED, 'same.html': 'same' };
// Two to make way, and one or two for each file that comes.
const RENAMES = 8;

const role = { flag: '--out', listOwned: () => Object.keys({ ...BEFORE, ...AFTER }) };
const reporter = { notice: () => {} };
const open = (path) => OwnedFolder.open(path, role, reporter);
const expectToHold = (path, files) => {
  const expected = writeFiles(scratch(), files);
  expect(treeOf(path)).toEqual(treeOf(expected));
  expect(readdirSync(path).sort()).toEqual(readdirSync(expected).sort());
};

async function change(path, afterwards = () => {}) {
  const folder = await open(path);
  try {
    for (const [file, text] of Object.entries(CHANGED)) folder.stage(file, text);
    folder.commit(Object.keys(CHANGED), ['same.html']);
    afterwards(folder);
  } finally {
    folder.close();
  }
}

let mend = () => {};
let pauses: MockInstance;
const fail = (fault) => {
  mend = injectFault({ calls: ['renameSync'], code: 'EPERM', ...fault });
};
beforeEach(() => {
  pauses = vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
});
afterEach(() => {
  mend();
  pauses.mockRestore();
});

describe('a commit that was killed halfway', () => {
  function killedAfter(renames, work) {
    const path = writeFiles(scratch(), BEFORE);
    writeFiles(join(path, STAGING), CHANGED);
    const journal = writeJournal(path, Object.keys(CHANGED), REMOVED);
    if (work === undoJournal) applyJournal(path, journal);
    fail({ path: '', code: 'EROFS', skip: renames });
    expect(() => work(path, journal)).toThrow();
    mend();
    // The lock of a process that is gone.
    return writeFiles(path, { '.cmdlet-atlas-lock': String(2 ** 22 + 1) });
  }
  const everyStep = Array.from({ length: RENAMES }, (_, step) => step);

  test.each(everyStep)('is finished by the next run, from step %i', async (step) => {
    const path = killedAfter(step, applyJournal);
    const folder = await open(path);
    expect([...folder.files]).toEqual(Object.keys(AFTER).sort());
    folder.close();
    expectToHold(path, AFTER);
  });

  test.each(everyStep)('is finished by a reader, also from step %i of being undone', async (step) => {
    const path = killedAfter(step, undoJournal);
    (await lockForReading(path, reporter))();
    expectToHold(path, AFTER);
  });

  test('is finished from the journal of the first release, which never leaves the folder', async () => {
    const outer = writeFiles(scratch(), { 'mine.txt': 'mine' });
    const path = writeFiles(join(outer, 'site'), { ...BEFORE, 'a.html': 'new a' });
    const { 'a.html': _moved, ...waiting } = CHANGED;
    const journal = JSON.stringify({ moves: Object.keys(CHANGED), removals: [...REMOVED, '../mine.txt'] });
    writeFiles(join(path, STAGING), { ...waiting, '.journal': journal });
    (await open(path)).close();
    expectToHold(path, AFTER);
    expect(existsSync(join(outer, 'mine.txt'))).toBe(true);
  });

  test.each([{}, { '.journal': '' }])('changes nothing without a whole journal: %j', async (journal) => {
    const path = writeFiles(scratch(), BEFORE);
    writeFiles(join(path, STAGING), { ...CHANGED, ...journal });
    (await open(path)).close();
    expectToHold(path, BEFORE);
  });
});

describe('a file that another program holds', () => {
  test.each(['EPERM', 'EBUSY'])('is waited for, longer each time (%s)', async (code) => {
    const path = writeFiles(scratch(), BEFORE);
    fail({ path: 'c\\.html$', code, times: 4 });
    await change(path);
    expect(pauses.mock.calls.map((call) => call[3])).toEqual([10, 20, 40, 80]);
    expectToHold(path, AFTER);
  });

  test.each([...Object.keys(CHANGED), ...REMOVED])(
    'is named if it stays held, and all stays as it was: %s',
    async (file) => {
      const path = writeFiles(scratch(), BEFORE);
      fail({ path: `/${file}$` });
      await expect(change(path)).rejects.toThrow(`${join(path, file)} is held by another program`);
      expectToHold(path, BEFORE);
      mend();
      await change(path);
      expectToHold(path, AFTER);
    },
  );

  test('leaves the change to the next run if it cannot be undone either', async () => {
    const path = writeFiles(scratch(), BEFORE);
    fail({ path: '\\.html$', skip: 3 });
    await expect(change(path)).rejects.toThrow(/is held by another program.*The next run finishes/);
    await expect(open(path)).rejects.toThrow(/\.html is held by another program/);
    mend();
    (await open(path)).close();
    expectToHold(path, AFTER);
  });

  test('does not fail the clean-up, or the next change', async () => {
    const path = writeFiles(scratch(), BEFORE);
    fail({ calls: ['rmSync'], path: `${STAGING}$` });
    await change(path, (folder) => folder.undo());
    await change(path);
    mend();
    (await open(path)).close();
    expectToHold(path, AFTER);
  });
});

test('a commit can be taken back until the folder is closed, and a new folder then goes too', async () => {
  const path = writeFiles(scratch(), BEFORE);
  await change(path, (folder) => folder.undo());
  expectToHold(path, BEFORE);
  await change(join(path, 'not/yet'), (folder) => folder.undo());
  expectToHold(path, BEFORE);
});

test('a staged file that vanishes fails the commit before anything changes', async () => {
  const folder = await open(writeFiles(scratch(), BEFORE));
  folder.stage('a.html', 'new a');
  rmSync(join(folder.staging, 'a.html'));
  expect(() => folder.commit(['a.html'], [])).toThrow(/virus scanner, removed the new a\.html/);
  folder.close();
  expectToHold(folder.path, BEFORE);
});

test('the files of GitHub Pages and Windows Explorer are kept, like dotfiles', async () => {
  const theirs = { CNAME: 'docs.example', 'Thumbs.db': '', 'kept/DESKTOP.INI': '', 'gone/deep/thumbs.db': '' };
  const path = writeFiles(scratch(), { ...BEFORE, ...theirs });
  await change(path);
  expectToHold(path, { ...AFTER, ...theirs });
  writeFileSync(join(path, 'CNAME.txt'), '');
  await expect(open(path)).rejects.toThrow('holds CNAME.txt');
});

test.each([
  ['mkdirSync', 'site$', 'EROFS', /--out .*site cannot be written: the disk is read-only/],
  ['writeFileSync', 'lock$', 'ENOSPC', /--out .*site cannot be written: the disk is full/],
  ['writeFileSync', 'lock$', 'EACCES', /--out .*site cannot be written \(permission is denied\)/],
  ['mkdirSync', 'new$', 'ENOSPC', /site.new.d\.html cannot be written: the disk is full/],
  ['writeFileSync', 'journal', 'ENOSPC', /site cannot be written: the disk is full/],
])('%s on %s with %s names the cause, and leaves nothing', async (call, path, code, message) => {
  const outer = scratch();
  fail({ calls: [call], path, code });
  await expect(change(join(outer, 'site'))).rejects.toThrow(message);
  expect(readdirSync(outer)).toEqual([]);
});
