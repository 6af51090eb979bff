import { CONFIG_FILE } from '../config/config-file.ts';

export const WORKFLOW_FOLDER = '.github/workflows';
export const WORKFLOW_FILE = `${WORKFLOW_FOLDER}/pages.yml`;

export interface WorkflowPlan {
  branch: string;
  /** What npm installs Cmdlet Atlas from. */
  spec: string;
  installsRequiredModules: boolean;
}

const expression = (text: string): string => `\${{ ${text} }}`;

/** As text for YAML, and for GitHub, which would work out an expression even inside quotes. */
const quoted = (text: string): string => JSON.stringify(text.replaceAll('${{', expression("'${{'")));

const REQUIRED_MODULES_STEP = `
      - name: Install the required modules
        shell: pwsh
        run: |
          $manifests = @((Get-Content -Raw ${CONFIG_FILE} | ConvertFrom-Json).module) -like '*.psd1' |
            ForEach-Object { Get-Item -LiteralPath $_ }
          # Modules of this repository find each other, and are never fetched.
          $paths = @($manifests.Directory.Parent.FullName) + $env:PSModulePath
          "PSModulePath=$($paths -join [IO.Path]::PathSeparator)" >> $env:GITHUB_ENV
          foreach ($manifest in $manifests) {
            foreach ($required in (Import-PowerShellDataFile -LiteralPath $manifest.FullName).RequiredModules) {
              $module = [Microsoft.PowerShell.Commands.ModuleSpecification]$required
              if ($module.Name -in $manifests.BaseName -or (Get-Module -ListAvailable -FullyQualifiedName $module)) { continue }
              $version = @{}
              if ($module.RequiredVersion) { $version.RequiredVersion = $module.RequiredVersion }
              if ($module.MaximumVersion) { $version.MaximumVersion = $module.MaximumVersion }
              Install-Module -Name $module.Name @version -Scope CurrentUser -Force
            }
          }`;

/** A workflow that builds the site on each push, and deploys it from a job that runs none of the module's code. */
export const workflowOf = ({ branch, spec, installsRequiredModules }: WorkflowPlan): string => `name: Command reference

on:
  push:
    branches: [${JSON.stringify(branch.replace(/[!+]/g, '\\$&'))}]
  workflow_dispatch:

permissions: {}

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      - id: pages
        uses: actions/configure-pages@v5${installsRequiredModules ? REQUIRED_MODULES_STEP : ''}
      # If the module must be compiled or put together before it can be imported, do that here.
      - name: Build the site
        env:
          CMDLET_ATLAS: ${quoted(spec)}
          SITE: ${expression('steps.pages.outputs.base_url')}
        run: >-
          npx --yes --package "$CMDLET_ATLAS" -- cmdlet-atlas build
          --site "$SITE" --source-ref "$GITHUB_SHA" --out "$RUNNER_TEMP/site"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: ${expression('runner.temp')}/site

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
