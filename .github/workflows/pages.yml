name: Demo site

on:
  push:
    branches: [main]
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
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - id: pages
        uses: actions/configure-pages@v6
      - run: npm ci
      # The runner has many more modules; the demo shows those that come with PowerShell, and the manual as guides.
      - name: Build the site
        env:
          SITE: ${{ steps.pages.outputs.base_url }}
          REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
        run: >-
          npm run build -- --site "$SITE" --update-help
          --module "Microsoft.PowerShell.*" --module PackageManagement --module PowerShellGet --module PSReadLine
          --module ./generator/powershell/CmdletAtlas
          --guides docs --repository "$REPOSITORY"
          --description "The commands that come with PowerShell, as Cmdlet Atlas shows them."
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
