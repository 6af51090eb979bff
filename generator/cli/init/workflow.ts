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
  /** With several, each takes a snapshot, and the site is rendered from them all. */
  platforms: Platform[];
  installsRequiredModules: boolean;
  /** Earlier releases are read from tags, which a checkout leaves out unless it is asked. */
  needsTags?: boolean;
  /** A C# project without which the site would lack its cmdlets, and its assembly if that is the module itself. */
  compiled?: { project: string; assembly?: string };
}

const expression = (text: string): string => `\${{ ${text} }}`;

/** As text for YAML, and for GitHub, which would work out an expression even inside quotes. */
const quoted = (text: string): string => JSON.stringify(text.replaceAll('${{', expression("'${{'")));

const indented = (text: string, depth: number): string => text.trim().replace(/^(?=.)/gm, ' '.repeat(depth));

const setUp = (withTags = false): string => `
- uses: actions/checkout@v7
  with:
    persist-credentials: false${withTags ? '\n    fetch-depth: 0' : ''}
- uses: actions/setup-node@v7
  with:
    node-version: 24
    package-manager-cache: false`;

const requiredModulesStep = (): string => `
- name: Install the required modules
  shell: pwsh
  run: |
${indented(readFileSync(packageFile('generator/cli/init/install-required.ps1'), 'utf8').replaceAll('\r', ''), 4)}`;

function compileStep({ compiled }: WorkflowPlan): string {
  if (!compiled) return '\n# If the module must be compiled or put together before it can be imported, do that here.';
  const { project, assembly } = compiled;
  const mark =
    '\n# TODO: the module must be compiled. Put its own build here, and point "module" in the config at the result.';
  if (!assembly) {
    return `${mark}
- name: Compile the module
  shell: bash
  run: |
    echo "::error::The module must be compiled. Replace this step of ${WORKFLOW_FILE} with its build."
    exit 1`;
  }
  return `${mark}
- name: Compile the module
  shell: bash
  env:
    PROJECT: ${quoted(`./${project}`)}
  run: dotnet publish "$PROJECT" --configuration Release --output ${posix.dirname(assembly)}`;
}

const preparation = (plan: WorkflowPlan): string =>
  (plan.installsRequiredModules ? requiredModulesStep() : '') + compileStep(plan);

const atlasStep = ({ spec }: WorkflowPlan, name: string, command: string, flags: string[]): string => `
- name: ${name}
  shell: bash
  env:
    CMDLET_ATLAS: ${quoted(spec)}${command === 'snapshot' ? '' : `\n    SITE: ${expression('steps.pages.outputs.base_url')}`}
  run: >-
    npx --yes --package "$CMDLET_ATLAS" -- cmdlet-atlas ${command}
${indented(flags.join('\n'), 4)}`;

const SITE_FLAGS = '--site "$SITE" --source-ref "$GITHUB_SHA" --out "$RUNNER_TEMP/site"';
const contentOf = (platform: string): string => `"$RUNNER_TEMP/content/${platform}"`;

const PAGES = `
- id: pages
  uses: actions/configure-pages@v6`;

const PUBLISH = `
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

function snapshotJob(plan: WorkflowPlan): string {
  const steps = `${setUp()}${preparation(plan)}${atlasStep(plan, 'Take the snapshot', 'snapshot', ['--content "$RUNNER_TEMP/content"'])}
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
    (platform, at) => `${at === 0 ? '--content' : '--merge'} ${contentOf(`content-${platform}`)}`,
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
  const merges = platforms.length > 1;
  const work = merges
    ? mergeSteps(plan)
    : preparation(plan) + atlasStep(plan, 'Build the site', 'build', ['--content "$RUNNER_TEMP/content"', SITE_FLAGS]);
  const labels = runner.map((label) => (/^[a-z]+-[\w.-]+$/i.test(label) ? label : quoted(label)));
  return `name: Command reference

on:
  push:
    branches: [${JSON.stringify(branch.replace(/[!+]/g, '\\$&'))}]
  workflow_dispatch:

permissions: {}

concurrency:
  group: pages
  cancel-in-progress: false

jobs:${merges ? snapshotJob(plan) : ''}
  build:${merges ? '\n    needs: snapshot' : ''}
    runs-on: ${labels.length > 1 ? `[${labels.join(', ')}]` : labels[0]}
    permissions:
      contents: read
      pages: read
    steps:
${indented(setUp(plan.needsTags) + PAGES + work + PUBLISH, 6)}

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
