import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { packageFile } from '../generator/system/package.ts';

const LOOKUPS = ['show', 'find', 'search', 'complete'];
const FOLDER = packageFile('lib/generator/cli/commands');
// For the CommonJS packages inside, and for the parser below.
const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";

const leaveOutside: Plugin = {
  name: 'leave-outside',
  setup({ onResolve, onLoad }) {
    // The program that runs a command must know its errors by their class.
    onResolve({ filter: /\/problems\.ts$/ }, () => ({ path: '../../core/model/problems.js', external: true }));
    // Zod has its messages in fifty languages, and speaks English unless it is told otherwise.
    onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: "export { default as en } from './en.js';" }));
    // The Markdown parser is native code, and plain help does not need it.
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
    readdirSync(packageFile(folder))
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `## ${basename(folder)}\n\n${readFileSync(packageFile(folder, file), 'utf8').trim()}\n`),
  );
  return texts.join('\n');
}

/**
 * Replaces the compiled commands that answer at the prompt by bundles. Finding and loading some 250 small files took
 * them longer than their work.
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
