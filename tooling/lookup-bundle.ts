import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { packageFile } from '../generator/system/package.ts';
import { listFolder } from '../generator/system/walk.ts';

const LOOKUPS = ['show', 'find', 'search', 'complete'];
const FOLDER = packageFile('lib/generator/cli/commands');
// Defines `require` in the bundles, for their CommonJS packages and for loading the Markdown parser on demand.
const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";

const leaveOutside: Plugin = {
  name: 'leave-outside',
  setup({ onResolve, onLoad }) {
    // The error classes stay outside the bundle, so that `instanceof` works in the program that runs the command.
    onResolve({ filter: /\/problems\.ts$/ }, () => ({ path: '../../core/model/problems.js', external: true }));
    // Zod ships its messages in fifty languages, and only English is used.
    onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: "export { default as en } from './en.js';" }));
    // The Markdown parser is loaded on first use: it is native code, and plain-text help does not need it.
    onResolve({ filter: /^satteri$/ }, ({ path, kind }) =>
      kind === 'require-call' ? { path, external: true } : { path, namespace: 'late' },
    );
    onLoad({ filter: /./, namespace: 'late' }, () => ({
      contents: "export const markdownToMdast = (...given) => require('satteri').markdownToMdast(...given);",
    }));
  },
};

function licencesOf(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const texts = [...folders].sort().flatMap((folder) =>
    listFolder(packageFile(folder))
      .map(({ name }) => name)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `## ${basename(folder)}\n\n${readFileSync(packageFile(folder, file), 'utf8').trim()}\n`),
  );
  return texts.join('\n');
}

/**
 * Replaces the compiled lookup commands, such as `show`, by bundles. Unbundled, loading their 250 small files takes
 * longer than their work.
 */
export async function bundleLookups(): Promise<void> {
  const { metafile } = await build({
    absWorkingDir: packageFile(),
    entryPoints: LOOKUPS.map((name) => `generator/cli/commands/${name}.ts`),
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    external: ['commander'],
    banner: { js: REQUIRE },
    plugins: [leaveOutside],
    minify: true,
    metafile: true,
  });
  writeFileSync(join(FOLDER, 'LICENSES.md'), licencesOf(Object.keys(metafile.inputs)));
}
