import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { atlas } from '../support/atlas.ts';

/** The text of a file. Pagefind's data is compressed, and wrapped as Base64 in scripts. */
function textOf(file) {
  const text = readFileSync(file, 'latin1');
  const unpacked = (text.match(/H4sI[\w+/=]{20,}/g) ?? []).map((data) => gunzipSync(Buffer.from(data, 'base64')));
  return [text, ...unpacked].join('\n');
}

/** The names and texts of all the files below some folders, by their paths from `cwd`. */
export function filesIn(cwd, ...folders) {
  const items = folders.flatMap((folder) => readdirSync(join(cwd, folder), { recursive: true, withFileTypes: true }));
  const files = items.filter((item) => item.isFile()).map((item) => join(item.parentPath, item.name));
  return Object.fromEntries(files.map((file) => [relative(cwd, file), `${relative(cwd, file)}\n${textOf(file)}`]));
}

/** What each of these command lines prints, by the line. A line that cannot do its job fails the test. */
export async function printedBy(cwd, lines, env = {}) {
  const printed = {};
  for (const line of lines) {
    const { stdout, stderr, exitCode } = await atlas(line.split(' '), { cwd, env });
    if (exitCode > 1) throw new Error(`${line} exited with ${exitCode}: ${stderr}`);
    printed[line] = `${stdout}\n${stderr}`;
  }
  return printed;
}

/** Each place where `mark` stands in some outputs, with the text around it. */
export const leaksIn = (outputs, mark) =>
  Object.entries(outputs).flatMap(([name, text]) => {
    const at = text.search(mark);
    return at < 0 ? [] : `${name}: ${text.slice(Math.max(0, at - 80), at + 40)}`;
  });
