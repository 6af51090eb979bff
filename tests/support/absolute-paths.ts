import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Those of the `files` in `folder` that hold `path`: as it is, with forward slashes, in JSON or as a URL. */
export function filesNaming(path, folder, files) {
  const spellings = [path, path.replaceAll('\\', '/'), JSON.stringify(path).slice(1, -1), pathToFileURL(path).href];
  return files.filter((file) => {
    const text = readFileSync(join(folder, file), 'utf8');
    return spellings.some((spelling) => text.includes(spelling));
  });
}
