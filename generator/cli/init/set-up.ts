import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, resolve } from 'node:path';
import type { Settings } from '../../core/model/settings.ts';
import { isModulePath } from '../../core/model/settings.ts';
import { series } from '../../core/model/wording.ts';
import { modulesAt, textsAt } from '../../read/files/manifest.ts';
import { findModuleFile } from '../../read/files/module-files.ts';
import { moduleReader } from '../../read/repository/discovery.ts';
import type { ModuleSource } from '../../read/repository/module-source.ts';
import { askGit, type Repository, readRepository } from '../../read/repository/repository.ts';
import { RepositoryFiles, textOf } from '../../read/repository/repository-files.ts';
import { listFiles, statOf } from '../../system/file-tree.ts';
import { packageFile, packageManifest } from '../../system/package.ts';
import { displayPath, isInside, realPath, withForwardSlashes } from '../../system/paths.ts';
import { CONFIG_FILE, configFileIn, readConfigFile } from '../config/config-file.ts';
import { SCHEMA_FILE } from '../config/json-schema.ts';
import { DEFAULTS } from '../config/validation.ts';
import { type FirstConfig, firstConfig, type Wishes } from './first-config.ts';
import { installSpecOf, packRunningCopy } from './tool-source.ts';
import { type Platform, RUNNERS, WORKFLOW_FILE, WORKFLOW_FOLDER, workflowOf } from './workflow.ts';

const TOOL_FOLDER = '.github/cmdlet-atlas';

export interface WorkflowWishes {
  /** What the workflow installs Cmdlet Atlas from. */
  from?: string;
  runner?: string[];
  platforms: Platform[];
}

/** Paths are from the repository's root. */
interface Plan {
  account: string[];
  files: { path: string; contents: string | Buffer; purpose: string }[];
  notes: string[];
}

const isThere = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** The modules of a config that lie in the repository as it is. */
function configuredModules(files: RepositoryFiles, paths: string[]): ModuleSource[] {
  const { root } = files.repository;
  return paths
    .filter((path) => isModulePath(path) && statOf(path) && isInside(root, realPath(path)))
    .map((path) => withForwardSlashes(relative(root, realPath(findModuleFile(path)))))
    .map(moduleReader(files));
}

function planConfig(files: RepositoryFiles, wishes: Wishes, plan: Plan): Omit<FirstConfig, 'account'> {
  const existing = configFileIn(files.repository.root);
  if (existing) {
    plan.notes.push(`Kept ${displayPath(existing)} as it is.`);
    const config = readConfigFile(existing);
    return { config, modules: configuredModules(files, config.module ?? []) };
  }
  const { config, modules, account } = firstConfig(files, wishes);
  const schema = `${TOOL_FOLDER}/${SCHEMA_FILE}`;
  plan.account = account;
  plan.files.push(
    {
      path: CONFIG_FILE,
      contents: `${JSON.stringify({ $schema: `./${schema}`, ...config }, null, 2)}\n`,
      purpose: 'these choices, for you to change',
    },
    {
      path: schema,
      contents: readFileSync(packageFile(SCHEMA_FILE)),
      purpose: 'lets editors complete and check the config',
    },
  );
  return { config, modules };
}

/** Whether most of a module is missing until its project is compiled. */
function isMostlyCompiled({ project, manifest, commands, exact }: ModuleSource): boolean {
  const functions = textsAt(manifest, 'FunctionsToExport').length;
  return project !== undefined && (!exact || functions * 2 <= commands.length);
}

function buildNote({ name, file, manifest, project, unbuiltPart }: ModuleSource): string[] {
  if (project && manifest.size === 0) {
    return [
      `${name} must be compiled before it can be documented, so a build step is needed. The workflow has one, marked TODO: check it.`,
      `To compile it here: dotnet publish ${project} --configuration Release --output ${posix.dirname(file)}`,
    ];
  }
  if (project) {
    return [
      `${name} must be compiled (${project}) before its cmdlets can be documented, so a build step is needed. Add it where the workflow says so, and point "module" at the result.`,
    ];
  }
  return unbuiltPart
    ? [
        `${name} is read from its source, since only a build makes ${unbuiltPart}. To have it imported, add that build where the workflow says so, and point "module" at the result.`,
      ]
    : [];
}

function otherPagesWorkflow(root: string): string | undefined {
  const folder = join(root, WORKFLOW_FOLDER);
  const files = statOf(folder)?.isDirectory() ? listFiles(folder).map((file) => join(folder, file)) : [];
  return files.find((file) => /\.ya?ml$/i.test(file) && /^[^#\n]*actions\/deploy-pages@/m.test(textOf(file)));
}

async function planWorkflow(
  { root, branch }: Repository,
  { config, modules }: Omit<FirstConfig, 'account'>,
  { from, runner, platforms }: WorkflowWishes,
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
  const forWindows = runner || platforms.length > 0 ? undefined : modules.find(({ needsWindows }) => needsWindows);
  const labels = runner ?? [RUNNERS[(platforms.length === 1 && platforms[0]) || (forWindows ? 'windows' : 'linux')]];
  const compiled = modules.find(isMostlyCompiled);
  const machines = platforms.length > 1 ? platforms.map((platform) => RUNNERS[platform]) : labels;
  plan.files.push({
    path: WORKFLOW_FILE,
    contents: workflowOf({
      branch,
      spec,
      runner: labels,
      platforms,
      installsRequiredModules: modules.some(({ manifest }) => modulesAt(manifest, 'RequiredModules').length > 0),
      needsTags: config.releaseTags !== undefined,
      compiled: compiled?.project
        ? { project: compiled.project, assembly: compiled.manifest.size === 0 ? compiled.file : undefined }
        : undefined,
    }),
    purpose: `publishes each push to ${branch}, on ${series(machines, 'and')}${known ? `, with Cmdlet Atlas from ${known}` : ''}`,
  });
  if (forWindows)
    plan.notes.push(
      `The workflow runs on Windows, since ${forWindows.name} ${forWindows.needsWindows}. --runner overrides that.`,
    );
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
export async function setUpRepository(wishes: Wishes, workflow: WorkflowWishes): Promise<string[]> {
  const repository = readRepository(realPath('.'));
  const { root } = repository;
  const plan: Plan = { account: [], files: [], notes: [] };
  const { config, modules } = planConfig(new RepositoryFiles(repository), wishes, plan);
  await planWorkflow(repository, { config, modules }, workflow, plan);

  const files = plan.files.filter(({ path }) => !isThere(join(root, path)));
  for (const { path } of files) mkdirSync(dirname(join(root, path)), { recursive: true });
  for (const { path, contents } of files) writeFileSync(join(root, path), contents, { flag: 'wx' });
  return [
    ...plan.account,
    ...files.map(({ path, purpose }) => `Wrote ${displayPath(join(root, path))}: ${purpose}.`),
    ...plan.notes,
    ...modules.flatMap(buildNote),
    ...nextSteps(
      repository,
      config,
      files.map(({ path }) => path),
    ),
  ];
}
