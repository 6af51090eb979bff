import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { emptyGuideIndex } from '../../generator/core/model/guide.ts';
import { mkDocsAnchors } from '../../generator/read/guides/old-anchors.ts';
import { guideProse } from '../../generator/views/guide.ts';
import { navigationFiles } from '../../generator/write/site/navigation.ts';
import { checkedRedirect, redirectFiles } from '../../generator/write/site/redirects.ts';
import { proseHtml } from '../../src/prose/prose-html.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { hrefsIn, read } from '../support/guides.ts';

/** Pages in `docs`, each with its file's name as its title. */
const pages = (...paths) => Object.fromEntries(paths.map((path) => [`docs/${path}.md`, `# ${path.split('/').at(-1)}`]));
const published = async (...args) => (await read(...args)).entries.map(({ path }) => path).sort();
const DOCUSAURUS = "export default { url: 'https://shop.example', baseUrl: '/', presets: [['classic', { docs: {} }]] }";

describe('what a site withholds has no page', () => {
  const all = pages(
    'a',
    'drafts/plan',
    'drafts/keep',
    'x/drafts/b',
    'internal',
    'x/internal',
    'api/top',
    'api/deep/kept',
  );
  const paths = Object.keys(all).map((file) => file.slice('docs/'.length, -'.md'.length));

  test.each([
    ['draft_docs: |\n  drafts/', ['drafts/keep', 'drafts/plan', 'x/drafts/b']],
    ['draft_docs: |\n  # Comment\n  /drafts/\n  !/drafts/keep.md', ['drafts/plan']],
    ['exclude_docs: |\n  **/internal.md\n  api/*.md', ['api/top', 'internal', 'x/internal']],
    ['exclude_docs: |\n  api/**\n  [a-c].md', ['a', 'api/deep/kept', 'api/top', 'x/drafts/b']],
    ['exclude_docs: /a.md\ndraft_docs: "!a.md"', ['a']],
    ['exclude_docs: |\n  api/**\n  !deep/', ['api/deep/kept', 'api/top']],
    ['INHERIT: base.yml', ['internal']],
    ['x: &a /a.md\nexclude_docs: *a\ny: !!python/object/apply:a.b {c: d}\nz: !ENV [A, b]', ['a']],
    ['nav: [\nexclude_docs: /a.md', ['a']],
    ['plugins:\n  - exclude:\n      glob: [api/*, "*plan.md"]', ['api/deep/kept', 'api/top', 'drafts/plan']],
  ])('%j', async (config, withheld) => {
    expect(await published({ ...all, 'mkdocs.yml': config, 'base.yml': 'exclude_docs: /internal.md' })).toEqual(
      paths.filter((path) => !withheld.includes(path)).sort(),
    );
  });

  test('by the defaults of MkDocs, which a pattern can lift', async () => {
    const files = pages('index', 'README', 'templates/a', 'x/templates/b', 'x/README', '.hidden/c', '_d');
    const kept = ['_d', 'index', 'x/README', 'x/templates/b'];
    expect(await published({ ...files, 'mkdocs.yml': '' })).toEqual(kept);
    expect(await published({ ...files, 'mkdocs.yml': 'exclude_docs: "!/templates/"' })).toContain('templates/a');
  });

  test('also when the folder that is named lies inside or above the site’s', async () => {
    const files = { ...pages('x/a', 'x/b'), 'mkdocs.yml': 'exclude_docs: /x/b.md' };
    expect(await published(files, { guides: ['docs/x'] })).toEqual(['a']);
    expect(await published(files, { guides: ['.'] })).toEqual(['docs/x/a']);
    expect(await published(files, { guides: ['docs/x/b.md'] })).toEqual(['b']);
  });

  test('however the config is saved', async () => {
    const text = '\uFEFFsite_name: Größe\r\ndraft_docs: |\r\n  b.md\r\n';
    for (const config of [text, Buffer.from(text, 'utf16le'), Buffer.from(text.slice(1), 'latin1')])
      expect(await published({ ...pages('a', 'b'), 'MkDocs.YML': config })).toEqual(['a']);
  });

  test('and patterns that cannot be read stop the build', () =>
    expect(read({ ...pages('a'), 'mkdocs.yml': 'draft_docs: "drafts/' })).rejects.toThrow(
      /draft_docs in .*mkdocs\.yml/,
    ));

  test('a config outside the repository is not read', async () => {
    const outside = join(writeFiles(scratch(), { 'base.yml': 'exclude_docs: b.md' }), 'base.yml');
    const { entries, warnings } = await read({ ...pages('a', 'b'), 'mkdocs.yml': `INHERIT: '${outside}'` });
    expect([entries.length, warnings]).toEqual([2, [expect.stringMatching(/base\.yml is not used: it is outside/)]]);
  });

  test('in Docusaurus', async () => {
    const files = {
      ...pages('a', '_b', '_shared/c', 'x/__tests__/d', 'old/e'),
      'docs/f.md': '---\ndraft: True\n---\nText.',
      'docusaurus.config.ts': `export default { themeConfig: { docs: { sidebar: {} } }, presets: [['classic', { docs: { exclude: ['old/**'] } }]] }`,
    };
    expect(await published(files)).toEqual(['a']);
  });

  test('in DocFX and Jekyll, unless the folder is no part of their site', async () => {
    const docFx = '// Comment\n{ "build": { "content": [{ "files": ["docs/**.{md,yml}"], "exclude": "docs/x/**" }] } }';
    const files = { ...pages('a', 'x/b', 'y/c'), 'notes/d.md': 'Text.' };
    expect(await published({ ...files, 'docfx.json': docFx }, { guides: ['docs', 'notes'] })).toEqual([
      'a',
      'd',
      'y/c',
    ]);
    expect(await published({ ...files, 'docs/_config.yml': 'exclude: [x, a.md]' })).toEqual(['y/c']);
  });
});

test('an unlisted page has its address, and is in no list', async () => {
  const { outline, catalog, html } = await read({
    ...pages('c', 'd'),
    'docs/a.md': '# a\n\n[B](b.md)',
    'docs/b.md': '---\nunlisted: true\n---\n# b\n\nGet-Order',
    'mkdocs.yml': 'not_in_nav: d.md',
  });
  expect(outline).toEqual(['a', 'c']);
  expect(hrefsIn(html('a'))).toEqual(['b.html']);
  expect(catalog.guidesAround('guides/a.html').next.title).toBe('c');
  expect(catalog.guidesUsing('Get-Order').guides).toEqual([]);
  expect(['b', 'd'].map((name) => catalog.isUnlisted(`guides/${name}.html`))).toEqual([true, false]);
});

describe('culture folders', () => {
  const files = pages('en-US/a', 'de-DE/a', 'de-DE/b', 'ja/a', 'other');

  test.each([
    ['en-US', 'en-US/a', undefined, /de-DE and .*ja are left out/],
    ['fr-FR', 'en-US/a', undefined, /since the culture is fr-FR/],
    ['ja-JP', 'ja/a', 'ja', /en-US and .*de-DE are/],
  ])('%s publishes %s', async (culture, path, language, notice) => {
    const { entries, notices, outline } = await read(files, { culture });
    expect(entries.map((entry) => [entry.path, entry.language])).toEqual([
      [path, language],
      ['other', undefined],
    ]);
    expect(outline).toEqual(['a', 'other']);
    expect(notices).toEqual([expect.stringMatching(notice)]);
  });

  test('translations beside their originals are left out, and subjects of two letters are not', async () => {
    expect(await published(pages('a', 'de/a', 'az/index', 'az/b', 'ps/index', 'ps/b'))).toEqual([
      'a',
      'az/b',
      'az/index',
      'ps/b',
      'ps/index',
    ]);
  });

  test('the language is that of the front matter, the folder or the site', async () => {
    const site = {
      ...pages('a'),
      'docs/b.md': '---\nlang: he\n---\nText.',
      'mkdocs.yml': 'theme: { language: pt_br }',
    };
    expect((await read(site)).entries.map(({ language }) => language)).toEqual(['pt-BR', 'he']);
    expect((await read(files, { guides: ['docs/de-DE'] })).entry('a').language).toBe('de-DE');
  });
});

describe('order and names', () => {
  test('of MkDocs without a nav', async () => {
    const { outline } = await read({
      ...pages('b', 'Z', '10', '2', 'overview', '01_first-steps/a', 'macOS/a'),
      'docs/index.md': 'Text.',
      'mkdocs.yml': '',
    });
    expect(outline).toEqual(['Home', '10', '2', 'Z', 'b', 'overview', { '01 first steps': ['a'] }, { macOS: ['a'] }]);
  });

  test('of nested and labelled .pages entries', async () => {
    const { outline } = await read({
      ...pages('a', 'b', 'how-c', 'my page', 'x/d', 'x/e', 'y/f', 'y/g', 'z/h'),
      'docs/.pages':
        'nav:\n- Begin: my page.md\n- More:\n  - Ex: x\n  - ... | how-*\n- Unused: y\n- ...\n- Home: https://example.com/\n- a.md',
      'docs/x/.pages': 'nav:\n- E: e.md\n- ...',
      'docs/y/.pages': 'title: Why\norder: desc',
      'docs/z/.pages': 'hide: true',
    });
    expect(outline).toEqual(['Begin', { More: [{ Ex: ['E', 'd'] }, 'how-c'] }, { Why: ['g', 'f'] }, 'b', 'Home', 'a']);
  });

  test.each([
    ['order: asc', ['10', '9', { A: ['b'] }, 'z']],
    ['sort_type: natural\norder: desc', ['z', { A: ['b'] }, '10', '9']],
    ['order_by: title', ['10', '9', { A: ['b'] }, 'z']],
  ])('of a .pages with %j', async (config, outline) => {
    const files = { ...pages('9', '10', 'a/b'), 'docs/c.md': '# z', 'docs/.pages': config, 'mkdocs.yml': '' };
    expect((await read(files)).outline).toEqual(outline);
  });

  test('of a nav with outside links, which the previous and next links pass over', async () => {
    const nav =
      'nav:\n- Blog: https://example.com/b\n- b.md\n- Links:\n  - Chat: https://example.com/c\n  - Bad: javascript:go()\n- my%20a.md';
    const { catalog } = await read({ ...pages('my a', 'b'), 'mkdocs.yml': nav });
    expect(JSON.parse(navigationFiles(catalog).at(-1).contents.replace('atlasNavigation=', '')).guides).toEqual([
      ['Blog', 'https://example.com/b'],
      ['b', 'b.html'],
      ['Links', [['Chat', 'https://example.com/c']]],
      ['my a', 'my-a.html'],
    ]);
    expect(catalog.guidesAround('guides/b.html').next.title).toBe('my a');
  });

  test('of a nav whose pages are named one by one', async () => {
    const files = { ...pages('a', 'x/b'), 'mkdocs.yml': 'nav: [{ Use: [x/b.md] }, a.md]' };
    expect((await read(files, { guides: ['docs/a.md', 'docs/x'] })).outline).toEqual([{ Use: ['b'] }, 'a']);
  });

  test('of sidebars.ts, by document id', async () => {
    const sidebars = `import type { SidebarsConfig } from '@docusaurus/plugin-content-docs';
      import commands from './commands';
      // 'a', it's not first
      const later = ['setup/own-id', /* 'a', */ { type: 'doc', id: "a", label: 'It\\'s A' }];
      const sidebars: SidebarsConfig = {
        docs: [
          { type: 'category', label: 'Start', link: { type: 'doc', id: 'intro' }, collapsed: false, items: [...later] },
          { Short: [\`setup/c\`] },
          { type: 'category', label: 'Commands', items: commands.map((name) => \`commands/\${name}\`) },
          { type: 'autogenerated', dirName: 'auto' },
          { type: 'link', label: 'Blog', href: 'https://example.com/' },
        ],
      } satisfies SidebarsConfig;
      export default sidebars;`;
    const { outline } = await read({
      ...pages('a', '01-intro', '02-setup/3-c', 'auto/z', 'auto/m/x', 'auto/m/m', 'auto/1-y', 'rest'),
      'docs/02-setup/b.md': '---\nid: own-id\n---\n# b',
      'docusaurus.config.js': DOCUSAURUS,
      'sidebars.ts': sidebars,
    });
    expect(outline).toEqual([
      { Start: ['01-intro', 'b', "It's A"] },
      { Short: ['3-c'] },
      '1-y',
      { M: ['m', 'x'] },
      'z',
      'Blog',
      { More: ['rest'] },
    ]);
  });

  test('of several sidebars, each a section', async () => {
    const sidebars = "module.exports = { gettingStartedSidebar: ['b'], api: ['gone'], guides: { Use: ['a'] } };";
    const { outline } = await read({ ...pages('a', 'b'), 'sidebars.js': sidebars });
    expect(outline).toEqual([{ 'Getting Started': ['b'] }, { Guides: [{ Use: ['a'] }] }]);
  });

  test('of sidebars that are computed follow the folders, with a warning', async () => {
    const { outline, warnings } = await read({ ...pages('a', 'b'), 'sidebars.js': 'module.exports = make();' });
    expect([outline, warnings]).toEqual([['a', 'b'], [expect.stringMatching(/sidebars\.js is not used/)]]);
  });

  test('of toc.yml', async () => {
    const { outline } = await read({
      ...pages('a', 'b', 'c', 'x/d', 'x/e'),
      'docs/toc.yml':
        '- name: Ex\n  href: x/toc.yml\n- name: Up\n  href: ../\n- name: Group\n  href: c.md\n  items:\n  - { name: Bee, href: b.md }',
      'docs/x/TOC.yml': 'items:\n- href: e.md\n- href: d.md',
    });
    expect(outline).toEqual([{ Ex: ['e', 'd'] }, { Group: ['c', 'Bee'] }, 'a']);
  });
});

test('the ids of MkDocs drop other letters, and number what is empty or taken', () => {
  const headings = ['Первые шаги', '料金', 'Größen', 'Use', 'Use', 'A & b_1', 'A b_1', 'Own'].map((words) => ({
    words,
    slug: words,
  }));
  expect([...mkDocsAnchors(headings, ['own']).keys()].join(' ')).toBe('_1 _2 groen use use_1 a-b_1 a-b_2 own_1');
});

test('a link by an id of MkDocs leads to the heading that has it there', async () => {
  const text = '[A](#use_1) [B](#_1) [C](#__tabbed_1_2) [D](#_2)\n\n## Use\n\n## Use\n\n## Use 1\n\n## 料金';
  const { html, entry } = await read({ 'mkdocs.yml': '', 'docs/a.md': text });
  expect(hrefsIn(html('a')).map(decodeURIComponent)).toEqual(['#h-use-1', '#h-料金']);
  expect(entry('a').deadLinks.map(({ address }) => address)).toEqual(['#_2']);
});

test('DocFX finds a page by its uid, in links and in toc.yml, which may leave out the index', async () => {
  const { html, outline } = await read({
    ...pages('index'),
    'docs/a.md': '---\nuid: first\n---\n[B](xref:my-second#steps) [C](xref:Get-Order)',
    'docs/x/b.md': '---\nuid: my-second\n---\n## Steps',
    'docs/toc.yml': '- { name: Two, href: "xref:my-second" }\n- { name: One, uid: first }',
  });
  expect(outline).toEqual(['index', 'Two', 'One']);
  expect(hrefsIn(html('a'))).toEqual(['x/b.html#h-steps', '../modules/shop/get-order.html']);
});

test('a wiki link finds its page in any folder', async () => {
  const { html } = await read({ ...pages('x/First steps'), 'docs/a.md': '[[first steps]]' });
  expect(hrefsIn(html('a'))).toEqual(['x/first-steps.html']);
});

describe('downloads', () => {
  const files = {
    'docs/files/Set-Up.ps1': 'Get-Order',
    'docs/files/price list.pdf': '%PDF',
    'docs/files/page.html': '<script></script>',
    'docs/files/private.json': '{}',
    'docs/.env': 'A=b',
    'src/a.ps1': '',
    'mkdocs.yml': 'exclude_docs: private.json',
  };
  const inRepository = (path) => `https://github.com/owner/shop/blob/HEAD/${path}`;

  test('keep their names and bytes', async () => {
    const text = '[A](files/Set-Up.ps1) [B](<files/price list.pdf#page=2>)';
    const { pictures, entry } = await read({ ...files, 'docs/a.md': text });
    expect([...pictures].map(([path, bytes]) => `${path.replace(/\/\w{20}\//, '/HASH/')} ${bytes}`)).toEqual([
      'downloads/HASH/Set-Up.ps1 Get-Order',
      'downloads/HASH/price-list.pdf %PDF',
    ]);
    expect(entry('a').body).toMatch(/download:\w{20}\/price-list\.pdf#page%3D2/);
  });

  test('are only what the old site served, and nothing that a browser would run', async () => {
    const paths = ['docs/files/page.html', 'docs/files/private.json', 'docs/.env', 'src/a.ps1', 'docs/link.ps1'];
    const { pictures, html, notices } = await read(
      { ...files, 'docs/a.md': paths.map((path) => `[A](../${path})`).join(' ') },
      { prepare: (root) => symlinkSync(join(root, 'src/a.ps1'), join(root, 'docs/link.ps1')) },
    );
    expect([pictures.size, hrefsIn(html('a'))]).toEqual([0, paths.map(inRepository)]);
    expect(notices).toEqual([expect.stringMatching(/page\.html is not copied/)]);
  });
});

describe('addresses of the old site', () => {
  const files = {
    'docs/Set up/README.md': '# Set up\n\n## First steps',
    'docs/index.md': '# Home',
    'mkdocs.yml':
      'site_url: https://shop.example/docs\nplugins:\n- redirects:\n    redirect_maps: { old.md: Set up/README.md }',
  };

  test.each([
    ['https://shop.example/docs/Set%20up/#first-steps', 'set-up/readme.html#h-first-steps'],
    ['http://www.shop.example/docs/latest/set%20up/index.html?a=b', 'set-up/readme.html'],
    ['https://shop.example/docs', 'index.html'],
    ['https://shop.example/docs/old/', 'set-up/readme.html'],
    ['old.md', 'set-up/readme.html'],
    ['https://shop.example/docs/Functions/Get-Order/', '../modules/shop/get-order.html'],
    ['https://shop.example/docs/search.html', 'https://shop.example/docs/search.html'],
    ['https://shop.example/docs-two/', 'https://shop.example/docs-two/'],
  ])('%s leads to %s', async (address, href) => {
    const { html, entry } = await read({ ...files, 'docs/a.md': `[It](${address})` });
    expect([hrefsIn(html('a')), entry('a').deadLinks]).toEqual([[href], []]);
  });

  test('are those of GitHub Pages where the config gives none', async () => {
    const site = {
      ...pages('b'),
      'mkdocs.yml': '',
      'docs/a.md': '[B](https://owner.github.io/shop/b/) [B](https://shop.example/b/)',
    };
    expect(hrefsIn((await read(site)).html('a'))).toEqual(['b.html', 'https://shop.example/b/']);
    const withDomain = await read({ ...site, 'docs/CNAME': 'shop.example\n' });
    expect(hrefsIn(withDomain.html('a'))).toEqual(['https://owner.github.io/shop/b/', 'b.html']);
  });

  test('one that no page takes over is reported, unless the old site stays', async () => {
    const address = 'https://shop.example/docs/blog/';
    const site = { ...files, 'docs/a.md': `[It](${address})` };
    const { html, entry } = await read(site);
    expect([hrefsIn(html('a')), entry('a').deadLinks]).toEqual([[address], [{ line: 1, kind: 'link', address }]]);
    expect((await read(site, { siteAddress: 'https://new.example/' })).entry('a').deadLinks).toEqual([]);
  });

  test('the index of the guides is there without an index page', async () => {
    const text = '[All](https://shop.example/docs/guides/)';
    const { entry } = await read({ 'mkdocs.yml': files['mkdocs.yml'], 'docs/a.md': text });
    expect(entry('a').deadLinks).toEqual([]);
  });

  test('in the introduction lead to the new pages too', async () => {
    const { catalog } = await read(files);
    const body = '[A](https://shop.example/docs/Set%20up/#first-steps) https://shop.example/docs/f/Get-Order/';
    expect(hrefsIn(proseHtml(guideProse({ ...emptyGuideIndex(), body }, { url: 'index.html', catalog })))).toEqual([
      'guides/set-up/readme.html#h-first-steps',
      'modules/shop/get-order.html',
    ]);
  });

  test.each(['{guide}/', 'docs/{guide}/'])('of Docusaurus are redirected by %s', async (pattern) => {
    const { catalog } = await read(
      {
        ...pages('01-use/02-a', '01-use/index'),
        'docs/b.md': '---\nslug: /start\n---\nText.',
        'docusaurus.config.js': DOCUSAURUS,
      },
      { site: { redirects: [checkedRedirect(pattern)] } },
    );
    expect(redirectFiles(catalog, []).map(({ path }) => path)).toEqual(
      expect.arrayContaining(['docs/use/a/index.html', 'docs/use/index.html', 'docs/start/index.html']),
    );
  });
});
