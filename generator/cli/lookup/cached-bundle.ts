import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { Script } from 'node:vm';

function readCode(cacheFile: string, header: Buffer): Buffer | undefined {
  try {
    const cached = readFileSync(cacheFile);
    return cached.subarray(0, header.length).equals(header) ? cached.subarray(header.length) : undefined;
  } catch {
    return undefined;
  }
}

function writeCode(cacheFile: string, contents: Buffer): void {
  try {
    // The file is renamed into place, so that another run never reads half of it.
    const staged = `${cacheFile}.${process.pid}`;
    writeFileSync(staged, contents);
    renameSync(staged, cacheFile);
  } catch {
    // Then the next run compiles again.
  }
}

/**
 * Like `require` for a CommonJS bundle, but keeps in `cacheFolder` every function that the first successful run
 * compiled. Node's own compile cache is made before a file runs, so it holds only the file's top level.
 */
export function requireWithCache<Exports>(file: string, cacheFolder: string | undefined): Exports {
  // V8 checks its own version, but of the source only the length.
  const { size, mtimeMs, ctimeMs } = statSync(file);
  const header = Buffer.from(`${file} ${size} ${mtimeMs} ${ctimeMs}\n`);
  const cacheFile = cacheFolder && join(cacheFolder, `cmdlet-atlas-${basename(file)}.code`);
  const cachedData = cacheFile ? readCode(cacheFile, header) : undefined;
  const source = `(function (module, require, __filename) {${readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  if (cacheFile && (!cachedData || script.cachedDataRejected)) {
    process.once('exit', (code) => {
      if (code === 0) writeCode(cacheFile, Buffer.concat([header, script.createCachedData()]));
    });
  }
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(file), file);
  return module.exports;
}
