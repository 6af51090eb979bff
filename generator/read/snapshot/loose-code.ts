import { fold } from '../../core/model/names.ts';
import type { RawCommand, RawModule } from '../pwsh/raw-facts.ts';
import { filesAround } from '../source/layout.ts';
import { readSource } from '../source/outlines.ts';
import { SourceTree } from '../source/source-tree.ts';

const DEFINITION = /\b(?:function|filter)\s+(?:\w+:)?([^\s{(]+)/gi;

interface Place {
  file: string;
  text: string;
  offset: number;
}

// Get-Content and Out-String change line ends, and PowerShell may have decoded the file in another way.
const essence = (text: string): string => text.replace(/[^!-~]+/g, '');

function definitionsIn(base: string): Map<string, Place[]> {
  const files = filesAround(new SourceTree(base), /\.psm?1$/i);
  const places = files.flatMap((file) => {
    const text = readSource(file);
    return [...text.matchAll(DEFINITION)].map(({ 1: name = '', index: offset }) => ({ name, file, text, offset }));
  });
  return Map.groupBy(places, ({ name }) => fold(name));
}

/** A function that came through [scriptblock]::Create or Invoke-Expression knows no file. This finds the one with its text. */
export function withFilesOfLooseCode(raw: RawModule): RawModule {
  const isLoose = ({ file, definition }: RawCommand): boolean => !file && definition?.before !== undefined;
  if (!raw.manifest.base || !raw.commands.some(isLoose)) return raw;
  let places: Map<string, Place[]>;
  try {
    places = definitionsIn(raw.manifest.base);
  } catch {
    // Its pages are whole without their links.
    return raw;
  }
  const commands = raw.commands.map((command) => {
    const { definition } = command;
    if (!isLoose(command) || !definition?.before) return command;
    const code = raw.sources[definition.source]?.text.slice(definition.before[1], definition.tail[1]) ?? '';
    const wanted = essence(code);
    const candidates = places.get(fold(definition.name?.replace(/^\w+:/, '') ?? '')) ?? [];
    const place = candidates.find(({ text, offset }) =>
      essence(text.slice(offset, offset + 2 * code.length)).startsWith(wanted),
    );
    if (!place) return command;
    const line = place.text.slice(0, place.offset).split(/\r\n?|\n/).length;
    return { ...command, file: place.file, definition: { ...definition, line } };
  });
  return { ...raw, commands };
}
