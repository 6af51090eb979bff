import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The place at the end of a line of a stack trace: `at run (file:///a/lib/generator/main.js:3:14)`. */
const FRAME_PLACE = /(?<=^\s+at (?:async )?|\()((?:file:\/\/|\/|[A-Z]:\\).*\.[cm]?js):(\d+):(\d+)(?=\)?$)/gm;

function sourcePlace(place: string, location: string, line: string, column: string): string {
  try {
    const file = location.startsWith('file:') ? fileURLToPath(location) : location;
    const map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')));
    const origin = map.findOrigin(Number(line), Number(column));
    if (!('fileName' in origin)) return place;
    return `${resolve(dirname(file), origin.fileName)}:${origin.lineNumber}:${origin.columnNumber}`;
  } catch {
    // The file is no bundle, and has no map.
    return place;
  }
}

/**
 * Makes an error's stack trace name the lines of the sources, not of the bundle. Node's own support for source maps is
 * not used, because it reads every map at every start.
 */
export function nameSourceLines(error: unknown): void {
  if (error instanceof Error && error.stack) error.stack = error.stack.replace(FRAME_PLACE, sourcePlace);
}
