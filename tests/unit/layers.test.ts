import { expect, test } from 'vitest';
import { forbiddenImports } from '../../tooling/layers.ts';

test.each([
  ['generator/core/model/a.ts', "import { readFile } from 'node:fs/promises';"],
  ['generator/core/model/a.ts', "import fs from 'fs';"],
  ['generator/core/query/a.ts', "import type { A } from '../../system/lock.ts';"],
  ['generator/compare/diff/a.ts', "export * from '../../../src/prose/highlight.ts';"],
  ['generator/views/a.ts', "const late = () => import('../content/entry-file.ts');"],
  ['generator/write/site/a.ts', "import '../../read/pwsh/worker.ts';"],
  ['generator/read/help/a.ts', "import { a } from '../../../tooling/assets.ts';"],
  ['generator/read/pwsh/a.ts', "import type { A } from '../source/outlines.ts';"],
  ['generator/read/help/maml/a.ts', "import '../../guides/read-guides.ts';"],
  ['generator/read/types/a.ts', "import '../snapshot/facts/aliases.ts';"],
  ['generator/read/help/a.ts', "import { readFileSync } from 'node:fs';"],
  ['generator/read/pwsh/a.ts', "const late = () => import('fs/promises');"],
  ['generator/read/extras/a.ts', ''],
  ['generator/read/a.ts', ''],
  ['generator/extras/a.ts', ''],
  ['src/components/A.astro', "---\nimport { a } from '../../generator/system/paths.ts';\n---\n<p>{a}</p>"],
])('%s may not hold %s', (file, source) => {
  expect(forbiddenImports(file, source)).toHaveLength(1);
});

test('a layer may import itself, the layers below it, and packages', () => {
  const source = "import './b.ts'; import '../../views/page.ts'; import 'node:fs'; import 'tinypool';";
  expect(forbiddenImports('generator/write/site/a.ts', source)).toEqual([]);
});

test('a folder of read/ may import its own subfolders and the folders before it', () => {
  const source = "import '../model/a.ts'; import '../../markdown/b.ts'; import '../../files/c.ts';";
  expect(forbiddenImports('generator/read/help/maml/a.ts', source)).toEqual([]);
});
