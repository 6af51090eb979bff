import { beforeAll, describe, expect, test } from 'vitest';
import { fixtureSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';

const open = useBrowser();
let site = null;
beforeAll(async () => {
  site = await fixtureSite();
});

const invoicePage = (options) => open(fileUrl(site.out, 'modules/prose/get-invoice.html'), options);
const partsOf = (number) =>
  site.command('Get-Invoice').examples[number - 1].parts.map(({ kind, text }) => [kind, text]);

describe('Get-Invoice', () => {
  test('shows every character of its description, and runs none of it', async () => {
    const page = await invoicePage();
    const description = page.locator('#description + .prose');
    const text = await description.innerText();
    for (const piece of [
      'List<Invoice>',
      String.raw`\\files\billing\_new_\*.xml`,
      String.raw`C:\Data\*_old_*`,
      '{{ rates }}',
      "<script>document.title = 'broken'</script><img src=x",
    ]) {
      expect(text).toContain(piece);
    }
    expect(await page.title()).toMatch(/^Get-Invoice/);
    expect(await description.locator('li').allInnerTexts()).toEqual(['Open', 'Paid']);
    expect(await description.getByRole('link').getAttribute('href')).toBe('send-invoice.html');
  });

  test.each([
    [
      1,
      [
        ['code', "$filter = @{\n    Customer = 'Acme'\n}\nGet-Invoice @filter"],
        ['prose', 'Splats the filter.'],
      ],
    ],
    [
      2,
      [
        ['code', 'Get-Invoice -Customer Acme |\nSelect-Object -First 1'],
        ['output', 'Number Total\n------ -----\n    17  12.5'],
        ['prose', 'Shows the first one.'],
      ],
    ],
    [
      3,
      [
        ['code', 'Get-Invoice'],
        ['prose', 'Lists every invoice of the current year.'],
      ],
    ],
    [
      4,
      [
        ['prose', 'Words before the code.'],
        ['code', '$all = Get-Invoice\n\n$all.Count'],
        ['prose', 'Words after the code.'],
      ],
    ],
    [
      5,
      [
        ['code', 'foreach ($year in 2023, 2024) {\n    $found = Get-Invoice -Year $year\n\n    $found.Count\n}'],
        ['prose', 'Counts by year.'],
      ],
    ],
  ])('splits example %i', (number, parts) => {
    expect(partsOf(number)).toEqual(parts);
  });

  test('highlights an example, links its commands, and copies it without prompts', async () => {
    const page = await invoicePage({ permissions: ['clipboard-read', 'clipboard-write'] });
    const example = page.locator('#example-2');
    await example.locator('summary').click();
    expect(await example.locator('pre.code .hp').allInnerTexts()).toEqual(['-Customer', '-First']);
    expect(await example.locator('a.hf').getAttribute('href')).toBe(
      '../../modules/microsoft.powershell.utility/select-object.html',
    );
    await example.getByRole('button', { name: 'Copy' }).click();
    await example.getByText('Copied').waitFor();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    expect(copied.replace('\r', '')).toBe('Get-Invoice -Customer Acme |\nSelect-Object -First 1');
    expect(await page.locator('main').innerText()).not.toContain('```');
  });

  test('lists its output once, keeps the lines of its notes, and makes only safe links live', async () => {
    const page = await invoicePage();
    const outputs = await page.locator('.sides > :last-child .described').allInnerTexts();
    expect(outputs).toEqual([expect.stringMatching(/^Shop\.Invoice\s+One object for each invoice, newest first\.$/)]);
    expect(await page.locator('#notes + .prose').innerText()).toBe('Currency: €\nRounding: half up');
    const links = await page
      .locator('.related li')
      .evaluateAll((items) => items.map((item) => [item.textContent, item.querySelector('a')?.getAttribute('href')]));
    expect(links).toEqual([
      ['https://example.com/invoices?a=1&b=2', 'https://example.com/invoices?a=1&b=2'],
      ['Send-Invoice', 'send-invoice.html'],
      ['about_Prose', 'about_prose.html'],
      ["javascript:document.title='broken'", undefined],
    ]);
  });

  test('takes the comment above -Year as its description', () => {
    expect(site.parameter('Get-Invoice', 'Year').description).toBe('The year, as four digits.');
  });
});

test.each([
  ['Send-Invoice', 'Sends an invoice.'],
  ['Out-Invoice', 'Prints an invoice.'],
  ['Find-Invoice', 'Finds invoices: the "open" ones, #1 first.'],
  ['Remove-Invoice', 'Removes an invoice.'],
  ['Test-Wide', 'Prüft die Größe.'],
  ['Test-Ansi', 'Vérifie le café – 5 €.'],
])('the synopsis of %s is found', (name, synopsis) => {
  expect(site.command(name).synopsis).toBe(synopsis);
});

test('help is found under a prefix, in another letter case, and at the top of a script', () => {
  const names = ['Get-PxOuter', 'Get-PxInner', 'Get-Torch', 'Deploy [prod].ps1'];
  expect(names.filter((name) => !site.command(name).synopsis)).toEqual([]);
});

test('a warning names the keyword for which PowerShell would drop a block', () => {
  expect(site.stderr).toMatch(/^warning: .*Remove-Invoice.*\.EXAMPLES/m);
});

test('a topic in UTF-16 has a page, and its summary is in the index', () => {
  expect(site.page('modules/prose/about_prose.html')).toContain('href="get-invoice.html"');
  expect(site.page('modules/prose/index.html')).toContain('How invoices are numbered, in Zürich and 東京.');
});

test('MAML gives Get-Lamp its prose and wildcards, and the code gives its facts', () => {
  const { body, parameters, examples } = site.command('Get-Lamp');
  expect(body).toBe('First paragraph, with <angles> & `code`.\n\n007');
  expect(parameters.map(({ name }) => name)).toEqual(['Room', 'Dimmed']);
  expect(parameters[0]).toMatchObject({
    description: 'The room, or a pattern.',
    wildcards: true,
    wildcardsSource: 'help',
    sets: [{ mandatory: true, position: 0, byValue: false }],
  });
  expect(examples[0].title).toBe('Every room');
});

test('the closing summary counts the commands without help, and names the flag', () => {
  const without = site.commands.filter(({ helpSource }) => !helpSource).length;
  expect(site.stdout).toContain(`${without} commands have no help. --update-help`);
});
