import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { readContent } from '../../generator/content/content-folder.ts';
import { SHORT_LIFE_ENVIRONMENT } from '../../generator/read/pwsh/launch.ts';
import { withLock } from '../../generator/system/lock.ts';
import { atlas, PWSH, spawnAtlas } from './command-line.ts';
import { fixture, scratch, writeFiles } from './files.ts';

export { atlas, PWSH, spawnAtlas };

/** Runs PowerShell code in the real pwsh, and returns what it printed. */
export async function pwsh(code, ...args) {
  const cwd = writeFiles(scratch(), {
    'test.ps1': `\uFEFF[Console]::OutputEncoding = [Text.UTF8Encoding]::new()\n${code}`,
  });
  const options = { cwd, env: SHORT_LIFE_ENVIRONMENT, stdin: 'ignore' } as const;
  const { stdout } = await execa(PWSH, ['-NoProfile', '-NonInteractive', '-File', 'test.ps1', ...args], options);
  return stdout;
}

function resultIn(cwd, args, { stdout, stderr }) {
  const content = resolve(cwd, args.includes('--content') ? args[args.indexOf('--content') + 1] : 'content');
  const read = readContent(content);
  const commands = read.modules.flatMap((module) => module.commands.map(({ entry }) => entry));
  function command(name, module) {
    const found = commands.find((entry) => entry.name === name && (!module || entry.module === module));
    if (!found) throw new Error(`The snapshot has no ${name}.\n${stderr}`);
    return found;
  }
  function parameter(commandName, name) {
    const found = command(commandName).parameters.find((candidate) => candidate.name === name);
    if (!found) throw new Error(`${commandName} has no -${name}.`);
    return found;
  }
  const out = join(cwd, 'dist');
  const page = (url) => readFileSync(join(out, url), 'utf8');
  return { cwd, content, out, stdout, stderr, ...read, commands, command, parameter, page };
}

/** Runs `build` or `snapshot`, which must succeed, and reads what it wrote. */
export async function built(args, { cwd = scratch(), env = {} } = {}) {
  const result = await atlas(args, { cwd, env });
  if (result.exitCode !== 0) throw new Error(`${args.join(' ')} exited with ${result.exitCode}:\n${result.stderr}`);
  return resultIn(cwd, args, result);
}

/** Like `built`, but once for the whole run, whichever test file asks first. Do not change what it wrote. */
export async function builtOnce(name, args) {
  const cwd = join(process.env.ATLAS_TEST_FOLDER, name);
  const record = `${cwd}.json`;
  await withLock(`${cwd}.lock`, async () => {
    if (existsSync(record)) return;
    mkdirSync(cwd, { recursive: true });
    const { stdout, stderr } = await built(args, { cwd });
    writeFileSync(record, JSON.stringify({ stdout, stderr }));
  });
  return resultIn(cwd, args, JSON.parse(readFileSync(record, 'utf8')));
}

export const moduleFlags = (modules) => modules.flatMap((module) => ['--module', module]);

/** The modules that ship with PowerShell 7.6 on every platform. Others on the machine are left out. */
export const STOCK_MODULES = [
  ...['Archive', 'Core', 'Host', 'Management', 'PSResourceGet', 'Security', 'ThreadJob', 'Utility'].map(
    (name) => `Microsoft.PowerShell.${name}`,
  ),
  ...['PackageManagement', 'PowerShellGet', 'PSReadLine'],
];
export const GOOD_MODULES = [
  'Ansi',
  'External',
  'LowerCulture',
  'Noisy',
  'Prefixed',
  'Prose',
  'Shapes',
  'Twin',
  'Wide',
];

export const stockSite = () => builtOnce('stock', ['build', ...moduleFlags(STOCK_MODULES)]);

/** The good fixtures, Patchy and the scripts, beside the built-in Management and Utility modules. */
export const fixtureSite = () =>
  builtOnce('fixtures', [
    'build',
    ...moduleFlags([...GOOD_MODULES.map((name) => fixture('good', name)), fixture('bad/Patchy')]),
    ...moduleFlags(['Microsoft.PowerShell.Management', 'Microsoft.PowerShell.Utility']),
    ...['--script', fixture('scripts')],
  ]);
