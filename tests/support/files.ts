import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { digest } from '../../generator/system/digest.ts';
import { packageFile } from '../../generator/system/package.ts';
import { withForwardSlashes } from '../../generator/system/paths.ts';

export const fixture = (...path) => packageFile('tests/fixtures', ...path);

/** A new empty folder, removed when the run ends. */
export const scratch = () => mkdtempSync(join(process.env.ATLAS_TEST_FOLDER, 'case-'));

/** Writes `{ 'a/b.txt': textOrBytes }` below `folder`, and returns the folder. */
export function writeFiles(folder, files) {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}

/** Writes a script module into `root/name`, and returns its folder. */
export const writeModule = (root, name, code, manifest = '') =>
  writeFiles(join(root, name), {
    [`${name}.psm1`]: code,
    [`${name}.psd1`]: `@{ RootModule = '${name}.psm1'; ModuleVersion = '1.0.0'; ${manifest} }`,
  });

/** Every file below a folder, dotfiles too, with a digest of its bytes. */
export function treeOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((item) => !item.isDirectory());
  const paths = files.map((item) => join(item.parentPath, item.name)).sort();
  return Object.fromEntries(
    paths.map((path) => [withForwardSlashes(relative(folder, path)), digest(readFileSync(path))]),
  );
}
