import { globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { execa } from 'execa';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import { statOf } from '../../system/file-tree.ts';
import { stageFile } from '../../system/owned-folder.ts';
import { packageFile, packageManifest, runsFromSource } from '../../system/package.ts';

const VERSION_RANGE = /^[\w^~<>=*.| -]+$/;
const PUBLIC_ADDRESS = /^(github:[\w.-]+\/[\w.-]+|(git\+)?https:\/\/[^\s@?#]+)(#.*)?$/;

function readJson(file: string): Record<string, Record<string, unknown> | undefined> {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return {};
  }
}

/**
 * How a runner can install the same copy as the one in `folder`, judged by how a project or npx asked for that.
 * Undefined for a checkout, a global install, a file of this machine, and an address that needs a login.
 */
export function installSpecOf(folder = packageFile()): string | undefined {
  if (basename(dirname(folder)) !== 'node_modules') return undefined;
  const { name, version } = packageManifest();
  const project = dirname(dirname(folder));
  const { dependencies, devDependencies } = readJson(join(project, 'package.json'));
  const asked = dependencies?.[name] ?? devDependencies?.[name];
  if (typeof asked !== 'string') return undefined;
  if (VERSION_RANGE.test(asked) && !/^\.|\.tgz$/.test(asked)) return `${name}@${version}`;
  const address = PUBLIC_ADDRESS.exec(asked)?.[1];
  if (!address) return undefined;
  const locked = readJson(join(project, 'package-lock.json')).packages?.[`node_modules/${name}`] as
    | { resolved?: string }
    | undefined;
  const commit = /#[0-9a-f]{40}$/.exec(locked?.resolved ?? '')?.[0];
  return commit ? address + commit : asked;
}

/** The running copy as an npm tarball. */
export async function packRunningCopy(): Promise<Buffer> {
  const work = mkdtempSync(join(tmpdir(), 'cmdlet-atlas-pack-'));
  try {
    if (runsFromSource) await execa(process.execPath, [packageFile('tooling/compile.ts')]);
    // A copy without `prepare`, which npm would run, and which needs the sources.
    const manifest = { ...packageManifest(), scripts: undefined, devDependencies: undefined };
    // File by file, since the folders of a read-only install would stay read-only, and could not be removed.
    for (const file of globSync(['LICENSE', ...manifest.files.flatMap((part) => [part, `${part}/**`])], {
      cwd: packageFile(),
    })) {
      if (statOf(packageFile(file))?.isFile()) stageFile(work, file, readFileSync(packageFile(file)));
    }
    writeFileSync(join(work, 'package.json'), JSON.stringify(manifest, null, 2));
    await execa('npm', ['pack', '--silent', '--pack-destination', '.'], { cwd: work, stdin: 'ignore' });
    return readFileSync(join(work, `${manifest.name}-${manifest.version}.tgz`));
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new AtlasError(
      `Cmdlet Atlas could not be packed for the workflow (${cause}). Say where to install it from with --from.`,
    );
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
