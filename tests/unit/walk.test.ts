import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { walk } from '../../generator/system/walk.ts';
import { scratch, writeFiles } from '../support/files.ts';

const tree = () => writeFiles(scratch(), { 'a/deep/x.txt': '', 'B.txt': '', 'c/y.txt': '' });
const paths = (root, options) => Array.from(walk(root, options), ({ relativePath }) => relativePath).join(' ');

test('a walk goes in order of name, depth first or breadth first', () => {
  const root = tree();
  expect(paths(root)).toBe('a a/deep a/deep/x.txt B.txt c c/y.txt');
  expect(paths(root, { breadthFirst: true })).toBe('a B.txt c a/deep c/y.txt a/deep/x.txt');
});

test('a skipped folder is not reported, and a folder that is not entered is', () => {
  const options = { skip: ({ name }) => name === 'a', enter: ({ name }) => name !== 'c' };
  expect(paths(tree(), options)).toBe('B.txt c');
});

test('links are followed only on request, and a cycle ends', () => {
  const root = writeFiles(scratch(), { 'a.txt': '' });
  symlinkSync(root, join(root, 'cycle'), 'junction');
  symlinkSync(writeFiles(scratch(), { 'b.txt': '' }), join(root, 'linked'), 'junction');
  expect(paths(root)).toBe('a.txt cycle linked');
  expect(paths(root, { followLinks: true })).toBe('a.txt cycle linked linked/b.txt');
});

test('a missing folder is an error unless errors are ignored', () => {
  const missing = join(scratch(), 'missing');
  expect(() => paths(missing)).toThrow('ENOENT');
  expect(paths(missing, { ignoreErrors: true })).toBe('');
});
