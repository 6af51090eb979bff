import { fold } from '../../../core/model/names.ts';
import { functionDefinitionsIn } from '../../../core/powershell/syntax.ts';
import type { RawCommand, RawModule } from '../../pwsh/raw-facts.ts';
import { filesAround } from '../../source/layout.ts';
import { readSource } from '../../source/outlines.ts';
import { SourceTree } from '../../source/source-tree.ts';

interface SourceLocation {
  file: string;
  text: string;
  offset: number;
}

// Code is compared by its printable ASCII only: Get-Content and Out-String change line ends, and PowerShell may have
// decoded the file differently.
const printableAscii = (text: string): string => text.replace(/[^!-~]+/g, '');

function definitionsIn(base: string): Map<string, SourceLocation[]> {
  const files = filesAround(new SourceTree(base), /\.psm?1$/i);
  const locations = files.flatMap((file) => {
    const text = readSource(file);
    return functionDefinitionsIn(text).map(({ name, start }) => ({ name, file, text, offset: start }));
  });
  return Map.groupBy(locations, ({ name }) => fold(name));
}

/**
 * A function that was defined through [scriptblock]::Create or Invoke-Expression has no file. This finds the file that
 * holds the function's text, so that its page can link to the source.
 */
export function locateFilelessFunctions(raw: RawModule): RawModule {
  const isFileless = ({ file, definition }: RawCommand): boolean => !file && definition?.before !== undefined;
  if (!raw.manifest.base || !raw.commands.some(isFileless)) return raw;
  let locations: Map<string, SourceLocation[]>;
  try {
    locations = definitionsIn(raw.manifest.base);
  } catch {
    // The pages are still complete; they only lack links to the source.
    return raw;
  }
  const commands = raw.commands.map((command) => {
    const { definition } = command;
    if (!isFileless(command) || !definition?.before) return command;
    const code = raw.sources[definition.source]?.text.slice(definition.before[1], definition.tail[1]) ?? '';
    const wanted = printableAscii(code);
    const candidates = locations.get(fold(definition.name?.replace(/^\w+:/, '') ?? '')) ?? [];
    // The text in the file may be longer than `code`, by its line ends and its encoding.
    const location = candidates.find(({ text, offset }) =>
      printableAscii(text.slice(offset, offset + 2 * code.length)).startsWith(wanted),
    );
    if (!location) return command;
    const line = location.text.slice(0, location.offset).split(/\r\n?|\n/).length;
    return { ...command, file: location.file, definition: { ...definition, line } };
  });
  return { ...raw, commands };
}
