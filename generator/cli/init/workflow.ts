import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { packageFile } from '../../system/package.ts';

export const WORKFLOW_FOLDER = '.github/workflows';
export const WORKFLOW_FILE = `${WORKFLOW_FOLDER}/pages.yml`;

export const RUNNERS = { linux: 'ubuntu-latest', windows: 'windows-latest', macos: 'macos-latest' } as const;
export type Platform = keyof typeof RUNNERS;

export interface WorkflowPlan {
  branch: string;
  /** What npm installs Cmdlet Atlas from. */
  spec: string;
  /** The labels of the runner that builds the site. */
  runner: string[];
  /** With several platforms, each takes a snapshot, and the site is rendered from all the snapshots. */
  platforms: Platform[];
  installsRequiredModules: boolean;
  /** Earlier releases are read from git tags, which actions/checkout does not fetch by default. */
  needsTags?: boolean;
  /** The modules are read, and what they require is installed, by Windows PowerShell instead of PowerShell 7. */
  usesWindowsPowerShell?: boolean;
  /** A C# project that must be compiled first, and the file that this makes. */
  compiled?: { project: string; assembly: string };
}

/** A runner label that needs no quotes in YAML, such as `ubuntu-24.04`. */
const PLAIN_LABEL = /^[a-z]+-[\w.-]+$/i;

/** A GitHub Actions expression. */
const expression = (text: string): string => `\${{ ${text} }}`;

/** Quotes text for YAML. It also escapes the start of an expression, which GitHub evaluates even inside quotes. */
const yamlString = (text: string): string => JSON.stringify(text.replaceAll('${{', expression("'${{'")));

const indented = (text: string, depth: number): string => text.trim().replace(/^(?=.)/gm, ' '.repeat(depth));

const setUpSteps = (withTags = false): string => `
- uses: actions/checkout@v7
  with:
    persist-credentials: false${withTags ? '\n    fetch-depth: 0' : ''}
- uses: actions/setup-node@v7
  with:
    node-version: 24
    package-manager-cache: false`;

const requiredModulesStep = ({ usesWindowsPowerShell }: WorkflowPlan): string => `
- name: Install the required modules
  shell: ${usesWindowsPowerShell ? 'powershell' : 'pwsh'}
  run: |
${indented(readFileSync(packageFile('generator/cli/init/install-required.ps1'), 'utf8').replaceAll('\r', ''), 4)}`;

function compileStep({ compiled }: WorkflowPlan): string {
  if (!compiled) return '\n# If the module must be compiled or put together before it can be imported, do that here.';
  const { project, assembly } = compiled;
  return `
# TODO: the module must be compiled. Put its own build here, and point "module" in the config at the result.
- name: Compile the module
  shell: bash
  env:
    PROJECT: ${yamlString(`./${project}`)}
  run: dotnet publish "$PROJECT" --configuration Release --output ${posix.dirname(assembly)}`;
}

const preparationSteps = (plan: WorkflowPlan): string =>
  (plan.installsRequiredModules ? requiredModulesStep(plan) : '') + compileStep(plan);

/** A step that runs a command of Cmdlet Atlas. */
const atlasStep = ({ spec }: WorkflowPlan, name: string, command: string, flags: string[]): string => `
- name: ${name}
  shell: bash
  env:
    CMDLET_ATLAS: ${yamlString(spec)}${command === 'snapshot' ? '' : `\n    SITE: ${expression('steps.pages.outputs.base_url')}`}
  run: >-
    npx --yes --package "$CMDLET_ATLAS" -- cmdlet-atlas ${command}
${indented(flags.join('\n'), 4)}`;

const SITE_FLAGS = '--site "$SITE" --source-ref "$GITHUB_SHA" --out "$RUNNER_TEMP/site"';
const artifactFolder = (artifact: string): string => `"$RUNNER_TEMP/content/${artifact}"`;

const CONFIGURE_PAGES_STEP = `
- id: pages
  uses: actions/configure-pages@v6`;

const UPLOAD_STEPS = `
- name: Refuse an empty site
  shell: pwsh
  run: |
    $snapshots = Get-ChildItem "$env:RUNNER_TEMP/content" -Recurse -Depth 1 -Filter snapshot.json
    $modules = $snapshots | ForEach-Object { (Get-Content -Raw -LiteralPath $_ | ConvertFrom-Json).modules }
    $resources = Get-ChildItem "$env:RUNNER_TEMP/content" -Recurse -Filter *.md | Select-String '^form: resource$' -List
    if (-not ($modules | Where-Object commands) -and -not $resources) {
      Write-Host '::error::No command was documented, so the site is not deployed. The warnings above say why.'
      exit 1
    }
- uses: actions/upload-pages-artifact@v5
  with:
    path: ${expression('runner.temp')}/site`;

/** The job that takes a snapshot on each platform, and uploads it as an artifact. */
function snapshotJob(plan: WorkflowPlan): string {
  const snapshotStep = atlasStep(plan, 'Take the snapshot', 'snapshot', ['--content "$RUNNER_TEMP/content"']);
  const steps = `${setUpSteps()}${preparationSteps(plan)}${snapshotStep}
- uses: actions/upload-artifact@v7
  with:
    name: content-${expression('matrix.platform')}
    path: ${expression('runner.temp')}/content
    if-no-files-found: error
    retention-days: 1`;
  return `
  snapshot:
    strategy:
      matrix:
        include:
${plan.platforms.map((platform) => `          - { platform: ${platform}, runner: ${RUNNERS[platform]} }`).join('\n')}
    runs-on: ${expression('matrix.runner')}
    permissions:
      contents: read
    steps:
${indented(steps, 6)}
`;
}

function mergeSteps(plan: WorkflowPlan): string {
  const folders = plan.platforms.map(
    (platform, index) => `${index === 0 ? '--content' : '--merge'} ${artifactFolder(`content-${platform}`)}`,
  );
  return `
- uses: actions/download-artifact@v8
  with:
    pattern: content-*
    path: ${expression('runner.temp')}/content${atlasStep(plan, 'Render the site', 'render', [...folders, SITE_FLAGS])}`;
}

/** A workflow that builds the site on each push, and deploys it from a job that runs none of the module's code. */
export function workflowOf(plan: WorkflowPlan): string {
  const { branch, runner, platforms } = plan;
  const mergesPlatforms = platforms.length > 1;
  const pwshFlags = plan.usesWindowsPowerShell ? ['--pwsh powershell'] : [];
  const buildSteps = mergesPlatforms
    ? mergeSteps(plan)
    : preparationSteps(plan) +
      atlasStep(plan, 'Build the site', 'build', ['--content "$RUNNER_TEMP/content"', ...pwshFlags, SITE_FLAGS]);
  const labels = runner.map((label) => (PLAIN_LABEL.test(label) ? label : yamlString(label)));
  // In a branch filter, `!` and `+` are pattern characters.
  const branchFilter = branch.replace(/[!+]/g, '\\$&');
  return `name: Command reference

on:
  push:
    branches: [${JSON.stringify(branchFilter)}]
  workflow_dispatch:

permissions: {}

concurrency:
  group: pages
  cancel-in-progress: false

jobs:${mergesPlatforms ? snapshotJob(plan) : ''}
  build:${mergesPlatforms ? '\n    needs: snapshot' : ''}
    runs-on: ${labels.length > 1 ? `[${labels.join(', ')}]` : labels[0]}
    permissions:
      contents: read
      pages: read
    steps:
${indented(setUpSteps(plan.needsTags) + CONFIGURE_PAGES_STEP + buildSteps + UPLOAD_STEPS, 6)}

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${expression('steps.deployment.outputs.page_url')}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
`;
}
