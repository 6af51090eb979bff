import { describe, expect, test } from 'vitest';
import { compareDefault } from '../../generator/compare/diff/defaults.ts';
import { commandEntrySchema, moduleEntrySchema } from '../../generator/core/model/entry.ts';
import { createAnonymiser, publishableCause } from '../../generator/read/snapshot/privacy/anonymity.ts';
import { publishable } from '../../generator/read/snapshot/privacy/privacy.ts';
import { withoutSecrets } from '../../generator/read/snapshot/privacy/secret-text.ts';
import { secretsIn } from '../../generator/read/snapshot/privacy/secrets.ts';
import { scratch, writeFiles } from '../support/files.ts';

const AT_WORK = {
  home: 'C:\\Users\\Quilla Vant.EXAMPLE',
  temporary: 'C:\\Users\\QUILLA~1.EXA\\AppData\\Local\\Temp',
  homesElsewhere: ['D:\\OneDrive - Example Works', '\\\\nas07\\homes\\qvant'],
  users: ['qvant'],
  hosts: ['ws-0417.ad.example.test', 'WS-0417'],
  domains: ['EXWORKS', 'ad.example.test'],
};
const PLAIN = {
  home: '/home/admin',
  temporary: '/tmp',
  homesElsewhere: [],
  users: ['admin'],
  hosts: ['vm'],
  domains: ['HOME'],
};

describe('a message', () => {
  test.each([
    ['c:\\USERS\\quilla vant.example\\a.txt', '~\\a.txt'],
    ['C:/Users/Quilla Vant.EXAMPLE/a', '~/a'],
    ['"C:\\\\Users\\\\Quilla Vant.EXAMPLE\\\\a"', '"~\\\\a"'],
    ['file:///C:/Users/Quilla%20Vant.EXAMPLE/a', 'file:///~/a'],
    ['C:\\Users\\QUILLA~1.EXA\\AppData\\Local\\Temp\\x', 'Temp:\\x'],
    ['C:\\Users\\QUILLA~1.EXA\\Desktop', 'C:\\Users\\<user>\\Desktop'],
    ['\\\\WS-0417\\c$\\Users\\Quilla Vant.EXAMPLE\\a', '\\\\<host>\\c$\\Users\\<user>\\a'],
    ['\\\\NAS07\\Homes\\QVANT\\Documents', '~\\Documents'],
    ['D:\\OneDrive - Example Works\\Documents', '~/OneDrive\\Documents'],
    ['C:\\Users\\Quilla Vant.EXAMPLE\\OneDrive - Other Firm\\a', '~\\OneDrive\\a'],
    ['exworks\\QVant, qvant@AD.EXAMPLE.TEST', '<domain>\\<user>, <user>@<domain>'],
    ['https://ws-0417.ad.example.test:8443/qvant_backup', 'https://<host>:8443/<user>_backup'],
    ['OU=Staff,DC=ad,DC=example,DC=test', 'OU=Staff,<domain>'],
    ['E:\\Modules\\Shop\\data and E:\\Modules\\Shopping', '.\\data and E:\\Modules\\Shopping'],
    ['WS-04170 and qvantum', 'WS-04170 and qvantum'],
  ])('%s is published as %s', (text, published) => {
    expect(createAnonymiser(['E:\\Modules\\Shop'], AT_WORK)(text)).toBe(published);
  });

  test.each([
    ['An admin must start the VM at home.', 'An admin must start the VM at home.'],
    ['/HOME/ADMIN/a and /home/administrator', '~/a and /home/administrator'],
    ['HOME\\Admin and admin@VM', '<domain>\\<user> and <user>@<host>'],
    ['\\\\VM\\share and D:\\Users\\admin', '\\\\<host>\\share and D:\\Users\\<user>'],
  ])('keeps ordinary words: %s', (text, published) => {
    expect(createAnonymiser([], PLAIN)(text)).toBe(published);
  });

  test.each([
    ['No https://me:p@$$w0rd@example.test/a', 'No https://me:<withheld>@example.test/a'],
    ['No https://me:$Password@example.test/a', 'No https://me:$Password@example.test/a'],
    ['Failed: Server=db;Pwd=made-up;Pooling=true', 'Failed: Server=db;Pwd=<withheld>;Pooling=true'],
    ['401 for Bearer made0up0made0up, Bearer other0made0up', '401 for Bearer <withheld>, Bearer <withheld>'],
    ["At line:1 char:9\r\n+ ... rd = 'made-up'\r\n+          ~\r\nMissing ')'.", "At line:1 char:9 Missing ')'."],
  ])('that is a cause loses its secrets: %j', (text, published) => {
    expect(publishableCause(text, (same) => same)).toBe(published);
  });

  test('loses a secret of any length', () => {
    expect(withoutSecrets(`No token=${'a1.'.repeat(100_000)} here`)).toBe('No token=<withheld> here');
  });

  test('that is a cause loses every absolute path', () => {
    const cause = "No '\\\\files\\team a\\x.dll'\nin \\\\files\\b\\y for QVANT.";
    expect(publishableCause(cause, createAnonymiser([], AT_WORK))).toBe("No 'x.dll' in y for <user>.");
  });
});

function filtered(entries, { code = '', identity = PLAIN, ...options } = {}) {
  const base = writeFiles(scratch(), { 'M.psm1': code });
  const notices = [];
  const raw = { manifest: { base }, sources: [], scripts: [] };
  const all = { showSecrets: false, computedValues: true, identity, ...options };
  return { ...publishable(entries, raw, [base], all, notices), notices };
}
const command = (parameters, more = {}) =>
  commandEntrySchema.parse({
    kind: 'function',
    name: 'Get-VM',
    module: 'M',
    source: { file: 'M.psm1', line: 1 },
    parameters: parameters.map((parameter) => ({ name: 'VM', type: 'VM', ...parameter })),
    ...more,
  });

describe('an entry', () => {
  const code = `[ValidateSet('admin', 'vm')] [Parameter(HelpMessage = "The VM to start")] $Log = '/tmp/log'`;

  test('keeps what its author wrote, though the user is admin and the host vm', () => {
    const entry = command(
      [
        { values: ['admin', 'vm'], valuesSource: 'computed', helpMessage: 'The VM to start', default: "'/tmp/log'" },
        { rules: [{ kind: 'script', script: '$_' }] },
        { values: ['Admin', 'VM'], valuesSource: 'enum', description: 'As admin.', aliases: ['Admin'] },
      ],
      { synopsis: 'Starts a VM as HOME\\admin.', helpSource: 'maml', body: 'See /home/admin/a.' },
    );
    expect(filtered(entry, { code }).entries).toEqual(entry);
    const compiled = command(
      [
        { helpMessage: 'On the VM.', values: ['VM'] },
        { dynamic: true, helpMessage: 'A VM.' },
      ],
      { kind: 'cmdlet' },
    );
    expect(filtered(compiled).entries).toEqual(compiled);
  });

  test('loses the same words where code put them', () => {
    const made = { values: ['VM', 'Vm', 'ADMIN', 'vm-large'], valuesSource: 'computed', suggestions: ['/tmp/other'] };
    const prompt = 'Runs on vm as admin.';
    const entry = command([made, { helpMessage: prompt, description: prompt, default: "'/home/admin/x'" }], {
      source: undefined,
      helpSource: 'comment',
      synopsis: 'Made on VM.',
    });
    expect(filtered(entry, { code }).entries).toMatchObject({
      name: 'Get-VM',
      synopsis: 'Made on <host>.',
      parameters: [
        { values: ['<host>', '<user>', 'vm-large'], suggestions: ['Temp:/other'] },
        { helpMessage: 'Runs on <host> as <user>.', description: 'Runs on <host> as <user>.', default: "'~/x'" },
      ],
    });
  });

  test.each([
    ["'VM-2'", "'<host>-2'"],
    ["'VM2'", "'<host>2'"],
    ["'vm_backup'", "'<host>_backup'"],
    ["'ADMIN.log'", "'<user>.log'"],
    ["'VMware'", "'VMware'"],
    ['(Get-VM)', '(Get-VM)'],
    ["'vm-large'", "'vm-large'"],
  ])('publishes the generated default %s as %s', (text, published) => {
    const entry = command([{ default: text, defaultSource: 'code' }], { source: undefined });
    expect(filtered(entry, { code: "$size = 'vm-large'" }).entries.parameters[0].default).toBe(published);
  });

  test('keeps a pattern that looks like a password in an address', () => {
    const entry = command([{ rules: [{ kind: 'script', script: "$_ -match 'https://.+:[a-z]+@'" }] }]);
    expect(filtered(entry).entries).toEqual(entry);
  });

  test('keeps the name and address of an author who builds it, but never the home folder', () => {
    const manifest = { author: 'qvant', projectUri: 'https://example.test/qvant/m' };
    const module = moduleEntrySchema.parse({
      kind: 'module',
      name: 'M',
      ...manifest,
      description: 'Built on WS-0417',
      body: `By qvant, in ${AT_WORK.home}\\src.`,
      otherAliases: [{ name: 'tool', target: `${AT_WORK.home}\\tool.exe` }],
    });
    expect(filtered({ module }, { code: JSON.stringify(manifest), identity: AT_WORK }).entries.module).toMatchObject({
      ...manifest,
      description: 'Built on <host>',
      body: 'By qvant, in ~\\src.',
      otherAliases: [{ target: '~\\tool.exe' }],
    });
  });

  test('is filtered in fields and kinds that the filter has never heard of', () => {
    const members = [{ kind: 'property', name: 'ApiKey', value: "'made-up-1'" }];
    const { entries, notices } = filtered(
      { more: [{ kind: 'new', deep: { text: ['EXWORKS\\qvant'] }, members }] },
      { identity: AT_WORK },
    );
    expect(entries.more).toEqual([
      { kind: 'new', deep: { text: ['<domain>\\<user>'] }, members: [{ ...members[0], value: '' }] },
    ]);
    expect(notices).toEqual([expect.stringContaining('the property ApiKey is withheld')]);
  });

  test('has its computed lists counted, and left out on request', () => {
    const entry = command([
      { values: ['db01'], valuesSource: 'computed' },
      { values: ['db02'], valuesSource: 'set', suggestions: ['db03'], dynamic: true },
      { values: ['admin', 'vm'], valuesSource: 'set', dynamic: true },
    ]);
    expect(filtered(entry, { code })).toMatchObject({ entries: entry, computedLists: 3 });
    const none = { values: [], valuesSource: 'computed', suggestions: [] };
    expect(filtered(entry, { code, computedValues: false }).entries.parameters).toMatchObject([
      none,
      none,
      entry.parameters[2],
    ]);
  });

  test('has a secret withheld from its help and from its changes too, unless it is asked for', () => {
    const secret = {
      name: 'Password',
      default: "'made-up-1'",
      defaultSource: 'code',
      description: 'Default: made-up-1.',
    };
    const entry = command([
      secret,
      { name: 'Token', default: 'made-up-2', defaultSource: 'help' },
      { name: 'ApiKey', default: 'The shared one', defaultCode: "'made-up'" },
    ]);
    const { entries } = filtered(entry);
    expect(JSON.stringify(entries)).not.toContain('made-up');
    expect(entries.parameters).toMatchObject([
      { defaultWithheld: true, description: 'Default: <withheld>.' },
      { defaultWithheld: true },
      { defaultWithheld: true },
    ]);
    expect([...compareDefault(entry.parameters[0], entries.parameters[0])]).toEqual([]);
    expect(filtered(entry, { showSecrets: true })).toMatchObject({ entries: entry, notices: [] });
  });
});

describe('a default', () => {
  // Put together here, so that no scanner takes this file for a leak.
  const token = ['ghp', 'a1'.repeat(18)].join('_');

  test.each([
    ['Password', "'letmein'"],
    ['adminPwd', '"pa$$word"'],
    ['DbPass', "'made up words'"],
    ['PAT', "'abcdefgh'"],
    ['Pin', '4711'],
    ['CLIENT_SECRET', "@'\nmade-up\n'@"],
    ['AccessTokens', "@('made-up-1', 'made-up-2')"],
    ['PasswordPlainText', "[string]'made-up'"],
    ['Key', "'0a1b2c3d4e5f6a7b8c9d'"],
    ['Token', "($env:TOKEN ?? 'made-up')"],
    ['Token', "$(if (Test-Path env:T) { $env:T } else { 'made-up' })"],
    ['Login', "(ConvertTo-SecureString 'made-up' -AsPlainText -Force)"],
    ['Login', '(ConvertTo-SecureString -String made-up -AsPlainText -Force)'],
    ['Login', "('made-up' | ConvertTo-SecureString -AsPlainText -Force)"],
    ['Connection', "'Server=db;User Id=sa;Password=made-up;'"],
    ['Uri', "'https://me:made-up@example.test/'"],
    ['Uri', "'https://example.test/a?sv=1&sig=made%2Bup'"],
    ['Headers', "@{ Authorization = 'Bearer made0up0made0up' }"],
    ['Headers', "@{ 'X-Api-Key' = 'made-up' }"],
    ['Anything', `'${token}'`],
  ])('of -%s, %s, is withheld', (name, text) => expect(secretsIn(name, text, true)).not.toEqual([]));

  test.each([
    ['PasswordFile', "'secrets.txt'"],
    ['TokenType', "'Bearer'"],
    ['Token', '$env:VAULT_TOKEN'],
    ['Token', '"$env:VAULT_TOKEN"'],
    ['Token', "$Config['Token']"],
    ['Token', "$script:Config.'Api Token'"],
    ['Token', "'<your token>'"],
    ['Password', "''"],
    ['Password', "(Read-Host 'Your password' -AsSecureString)"],
    ['ApiKey', "(Get-Secret -Name 'shop-api')"],
    ['ApiKey', "[Environment]::GetEnvironmentVariable('SHOP_KEY')"],
    ['PrivateKey', '"$HOME/.ssh/id_ed25519"'],
    ['Credential', '[pscredential]::Empty'],
    ['MaxTokens', '4096'],
    ['StartToken', "'BEGIN'"],
    ['Key', "'HKLM:\\Software\\Shop2000'"],
    ['SortKey', "'LastWriteTime'"],
    ['Bypass', "'Always'"],
    ['Compat', "'Windows'"],
    ['Connection', '"Server=db;Password=$Password"'],
    ['Filter', "'ChangePassword=True'"],
    ['Uri', "'https://example.test/a?key=name&code=200'"],
  ])('of -%s, %s, is shown', (name, text) => expect(secretsIn(name, text, true)).toEqual([]));

  test('that help describes in words is shown', () => {
    expect(secretsIn('Password', 'The one in the vault', false)).toEqual([]);
    expect(secretsIn('Credential', 'CurrentUser', false)).toEqual([]);
  });
});
