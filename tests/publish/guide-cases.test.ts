import { cpSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { atlas, built } from '../support/atlas.ts';
import { fixture, scratch, treeOf, writeFiles } from '../support/files.ts';
import { elementsOf, textOf } from '../support/html.ts';

const guideOf = (page) => /<div class="prose guide".*?<\/main>/s.exec(page)[0];
const hrefsIn = (html) => elementsOf(html).flatMap(({ href }) => href ?? []);

function copyOfFixture(files = {}) {
  const cwd = scratch();
  cpSync(fixture('guides'), cwd, { recursive: true });
  return writeFiles(cwd, files);
}

describe('a site of MkDocs', () => {
  const args = ['build', '--module', './Depot', '--guides', 'docs', '--site', 'https://example.com/'];
  let site = null;

  beforeAll(async () => {
    const cwd = copyOfFixture({
      'docs/preview.md': '---\nunlisted: true\n---\n# Preview\n\nA gantry. [Script](files/Load.ps1)',
      'docs/files/Load.ps1': 'Get-Crate',
      'docs/en-US/rules.md': '# Rules',
      'docs/de-DE/rules.md': '# Regeln',
    });
    site = await built(args, { cwd });
  });

  test('has no page that MkDocs withholds, and none of another culture', () => {
    expect(site.snapshot.guideFiles.filter((file) => file.endsWith('.md'))).toEqual(
      ['api/deep/kept', 'en-us/rules', 'folds', 'index', 'kept', 'meta', 'preview', 'tables'].map(
        (path) => `guides/${path}.md`,
      ),
    );
    expect(site.stdout + site.stderr).toMatch(/de-DE are left out/);
  });

  test('metadata without dashes names the page in the sidebar, and is not shown', () => {
    expect(site.page('guides/navigation.js')).toContain('["Short name","meta.html"]');
    expect(textOf(site.page('guides/meta.html'))).not.toContain('title:');
  });

  test('a picture with a blank in its name shows', () => {
    expect(elementsOf(site.page('guides/folds.html')).find(({ alt }) => alt === 'A crate').src).toMatch(/pictures\//);
  });

  test('an unlisted page is named by no other file, and asks not to be indexed', () => {
    const naming = Object.keys(treeOf(site.out)).filter((file) =>
      /guides\/preview|"preview\.html|gantry/.test(site.page(file)),
    );
    expect(naming.filter((file) => !file.startsWith('.'))).toEqual(['guides/preview.html', 'guides/preview.md']);
    expect(elementsOf(site.page('guides/preview.html'))).toContainEqual({
      tag: 'meta',
      name: 'robots',
      content: 'noindex',
    });
  });

  test('a linked file can be downloaded', () => {
    const [href] = hrefsIn(guideOf(site.page('guides/preview.html')));
    expect(href).toMatch(/^\.\.\/downloads\/\w+\/Load\.ps1$/);
    expect(site.page(href.slice('../'.length))).toBe('Get-Crate');
  });

  test('another culture publishes its own folder, in its language', async () => {
    const german = await built([...args, '--culture', 'de-DE'], {
      cwd: copyOfFixture({ 'docs/en-US/a.md': 'One.', 'docs/de-DE/a.md': 'Eins.' }),
    });
    expect(german.snapshot.guideFiles.filter((file) => file.endsWith('/a.md'))).toEqual(['guides/de-de/a.md']);
    expect(german.page('guides/de-de/a.html')).toContain('lang="de-DE"');
  });
});

test('the anchors of MkDocs and the tabs of DocFX pass check', async () => {
  const { cwd, page } = await built(
    ['build', '--module', './Depot', '--guides', 'Handbook/docs', '--guides', 'Articles'],
    { cwd: copyOfFixture() },
  );
  const html = guideOf(page('guides/anchors.html'));
  const headings = elementsOf(html).filter(({ tag }) => tag === 'h2');
  expect(hrefsIn(html).slice(0, 3).map(decodeURIComponent)).toEqual(headings.map(({ id }) => `#${id}`));
  expect(headings).toHaveLength(3);
  const { stdout } = await atlas(['check', '--json'], { cwd });
  expect(JSON.parse(stdout).filter(({ guide }) => guide)).toEqual([]);
});
