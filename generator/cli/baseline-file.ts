import { existsSync } from 'node:fs';
import { type ParseError, parse } from 'jsonc-parser';
import type { Baseline } from '../compare/check/baseline.ts';
import { baselineOf, baselineSchema, compareWithBaseline } from '../compare/check/baseline.ts';
import type { Finding } from '../compare/check/finding.ts';
import { AtlasError } from '../core/model/problems.ts';
import { count } from '../core/model/wording.ts';
import { decodeText } from '../system/decoding.ts';
import { readWithRetries } from '../system/file-errors.ts';
import { displayPath, realPath } from '../system/paths.ts';
import { writeWholeFile } from '../system/whole-files.ts';

function readBaseline(file: string): Baseline {
  const errors: ParseError[] = [];
  const text = decodeText(readWithRetries(file));
  const { data } = baselineSchema.safeParse(text.trim() ? parse(text, errors, { allowTrailingComma: true }) : []);
  if (data && errors.length === 0) return data;
  throw new AtlasError(`${displayPath(file)} is not a baseline of findings. Mend or delete it, or name another file.`);
}

/**
 * Returns the findings that the baseline in `file` does not accept, and a note about those it does. With `update`, the
 * baseline is first rewritten to accept them all.
 */
export function applyBaseline(
  findings: Finding[],
  file: string | undefined,
  update = false,
): { fresh: Finding[]; note: string } {
  if (file === undefined) {
    if (update) throw new AtlasError('--update-baseline needs --baseline FILE, or "baseline" in the config file.');
    return { fresh: findings, note: '' };
  }
  if (!update && !existsSync(file))
    throw new AtlasError(`There is no baseline at ${displayPath(file)}. Write one with --update-baseline.`);
  // Read the file even for an update, so that a file that is no baseline is refused and not overwritten.
  let baseline = existsSync(file) ? readBaseline(file) : [];
  if (update) {
    baseline = baselineOf(findings);
    writeWholeFile(realPath(file), `[${baseline.map((item) => `\n  ${JSON.stringify(item)}`).join(',')}\n]\n`);
  }
  const { fresh, mended } = compareWithBaseline(findings, baseline);
  const outdatedNote =
    mended > 0
      ? ` It also has ${mended} that no longer ${mended === 1 ? 'occurs' : 'occur'}; --update-baseline drops those.`
      : '';
  return {
    fresh,
    note: `${displayPath(file)} accepts ${count(findings.length - fresh.length, 'finding')}.${outdatedNote}\n`,
  };
}
