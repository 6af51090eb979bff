import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Settings } from '../../core/model/settings.ts';
import { series } from '../../core/model/wording.ts';
import { listFiles, statOf } from '../../system/file-tree.ts';
import { packageFile, packageManifest } from '../../system/package.ts';
import { displayPath, realPath } from '../../system/paths.ts';
import { CONFIG_FILE, configFileIn, readConfigFile } from '../config/config-file.ts';
import { SCHEMA_FILE } from '../config/json-schema.ts';
import { DEFAULTS } from '../config/validation.ts';
import { requiresModules, textOf } from './discovery.ts';
import { firstConfig, unbuiltPartOf, type Wishes } from './first-config.ts';
import { askGit, type Repository, readRepository } from './repository.ts';
import { installSpecOf, packRunningCopy } from './tool-source.ts';
import { WORKFLOW_FILE, WORKFLOW_FOLDER, workflowOf } from './workflow.ts';

const TOOL_FOLDER = '.github/cmdlet-atlas';

/** Paths are from the repository's root. */
interface Plan {
  files: { path: string; contents: string | Buffer; purpose: string }[];
  notes: string[];
}

const isThere = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

function planConfig(repository: Repository, wishes: Wishes, plan: Plan): Partial<Settings> {
  const existing = configFileIn(repository.root);
  if (existing) {
    plan.notes.push(`Kept ${displayPath(existing)} as it is.`);
    return readConfigFile(existing);
  }
  const config = firstConfig(repository, wishes);
  const schema = `${TOOL_FOLDER}/${SCHEMA_FILE}`;
  const documented = series(
    [...(config.module ?? []), ...(config.script ?? [])].map((path) => basename(path)),
    'and',
  );
  plan.files.push(
    {
      path: CONFIG_FILE,
      contents: `${JSON.stringify({ $schema: `./${schema}`, ...config }, null, 2)}\n`,
      purpose: `documents ${documented}`,
    },
    {
      path: schema,
      contents: readFileSync(packageFile(SCHEMA_FILE)),
      purpose: 'lets editors complete and check the config',
    },
  );
  return config;
}

function otherPagesWorkflow(root: string): string | undefined {
  const folder = join(root, WORKFLOW_FOLDER);
  const files = statOf(folder)?.isDirectory() ? listFiles(folder).map((file) => join(folder, file)) : [];
  return files.find((file) => /\.ya?ml$/i.test(file) && /^[^#\n]*actions\/deploy-pages@/m.test(textOf(file)));
}

async function planWorkflow(
  { root, branch }: Repository,
  manifests: string[],
  from: string | undefined,
  plan: Plan,
): Promise<void> {
  // A repository has one Pages site, so a second workflow would replace what the first publishes.
  const existing = isThere(join(root, WORKFLOW_FILE)) ? join(root, WORKFLOW_FILE) : otherPagesWorkflow(root);
  if (existing) {
    const advice = /cmdlet-atlas/.test(textOf(existing))
      ? ''
      : ' To publish the reference too, have it run "cmdlet-atlas build".';
    plan.notes.push(`Kept ${displayPath(existing)} as it is, and wrote no other workflow.${advice}`);
    return;
  }
  const { name, version } = packageManifest();
  const tarball = `${TOOL_FOLDER}/${name}-${version}.tgz`;
  const known = from ?? installSpecOf();
  const spec = known ?? `./${tarball}`;
  if (!known)
    plan.files.push({
      path: tarball,
      contents: await packRunningCopy(),
      purpose: 'this copy of Cmdlet Atlas, for the workflow',
    });
  const installsRequiredModules = manifests.some((manifest) => requiresModules(textOf(manifest)));
  plan.files.push({
    path: WORKFLOW_FILE,
    contents: workflowOf({ branch, spec, installsRequiredModules }),
    purpose: `publishes each push to ${branch}${known ? `, with Cmdlet Atlas from ${known}` : ''}`,
  });
  for (const part of manifests.flatMap((manifest) => unbuiltPartOf(manifest) ?? [])) {
    plan.notes.push(
      `${part} is not beside its manifest. Add a step that builds it to the workflow, and point "module" at the result.`,
    );
  }
}

function nextSteps(
  { root, isGit, branch, address }: Repository,
  config: Partial<Settings>,
  written: string[],
): string[] {
  const isIgnored = (path: string): boolean => isGit && askGit(root, ['check-ignore', '--quiet', path]) !== undefined;
  const ignored = written.filter(isIgnored);
  const made = [config.content ?? DEFAULTS.content, config.out ?? DEFAULTS.out].filter(
    (folder) => !isIgnored(`${folder}/file`),
  );
  const settings = address?.includes('github') ? ` (${address}/settings/pages)` : '';
  const steps = [
    `On GitHub, under Settings > Pages${settings}, set Source to "GitHub Actions".`,
    `Commit the files, and push to ${branch}.${ignored.length > 0 ? ` Git ignores some, so first: git add --force ${ignored.join(' ')}` : ''}`,
  ];
  return [
    '',
    'To publish:',
    ...(isGit && address ? steps : ['Put this folder in a repository on GitHub.', ...steps]).map(
      (step, at) => `  ${at + 1}. ${step}`,
    ),
    '',
    `To see the site now, in ${root === realPath('.') ? 'this folder' : root}: cmdlet-atlas serve --watch --open`,
    ...(made.length > 0
      ? [
          `That writes ${series(
            made.map((folder) => displayPath(resolve(root, folder))),
            'and',
          )}: add them to .gitignore.`,
        ]
      : []),
  ];
}

/** Writes what the current repository lacks to publish its module, and returns the lines that say so. */
export async function setUpRepository(wishes: Wishes, from: string | undefined): Promise<string[]> {
  const repository = readRepository(realPath('.'));
  const { root } = repository;
  const plan: Plan = { files: [], notes: [] };
  const config = planConfig(repository, wishes, plan);
  const manifests = (config.module ?? []).filter((path) => /\.psd1$/i.test(path)).map((path) => resolve(root, path));
  await planWorkflow(repository, manifests, from, plan);

  const files = plan.files.filter(({ path }) => !isThere(join(root, path)));
  for (const { path } of files) mkdirSync(dirname(join(root, path)), { recursive: true });
  for (const { path, contents } of files) writeFileSync(join(root, path), contents, { flag: 'wx' });
  return [
    ...files.map(({ path, purpose }) => `Wrote ${displayPath(join(root, path))}: ${purpose}.`),
    ...plan.notes,
    ...nextSteps(
      repository,
      config,
      files.map(({ path }) => path),
    ),
  ];
}
