import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const VERBS = ['Get', 'Set', 'New', 'Remove', 'Test', 'Invoke', 'Start', 'Stop'];
const TYPES = ['string', 'string', 'string[]', 'int', 'switch', 'switch', 'datetime', 'hashtable'];
const NAME_ENDINGS = ['Name', 'Id', 'Path', 'Mode', 'Limit'];

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * Generates commands with about 14 parameters, 3 sets and 3 examples each. The random numbers are seeded, so the
 * output never changes.
 */
class CommandGenerator {
  #state = 1;
  readonly #vocabulary = times(4000, () => times(2 + this.#below(2), () => this.#syllable()).join(''));

  commandName(module: string, index: number): string {
    return `${this.#pick(VERBS)}-${module}${capital(this.#word())}${index}`;
  }

  command(name: string): string {
    const names = [...new Set(times(8 + this.#below(13), () => capital(this.#word()) + this.#pick(NAME_ENDINGS)))];
    const example = (): string =>
      `.EXAMPLE\n${name} -${names[0]} '${this.#word()}' -${names[4]} ${1 + this.#below(9)} | Select-Object -First ${1 + this.#below(99)}\n\n${this.#sentence(14)}`;
    return [
      `function ${name} {\n<#\n.SYNOPSIS\n${this.#sentence(9)}`,
      `.DESCRIPTION\n${times(4, () => this.#sentence(15)).join(' ')}`,
      ...names.map((parameter) => `.PARAMETER ${parameter}\n${this.#sentence(14)}`),
      ...times(3, example),
      `#>\n[CmdletBinding(DefaultParameterSetName = 'By${names[0]}')]`,
      `param(\n${names.map((parameter, index) => this.#parameter(parameter, index)).join(',\n')}\n)\n}`,
    ].join('\n');
  }

  #parameter(name: string, index: number): string {
    if (index < 3)
      return `[Parameter(ParameterSetName = 'By${name}', Mandatory, Position = 0, ValueFromPipelineByPropertyName)][string]$${name}`;
    if (index === 3)
      return `[ValidateSet(${times(4, (n) => `'${capital(this.#word())}${n}'`).join(', ')})][string]$${name}`;
    if (index === 4) return `[ValidateRange(1, ${10 + this.#below(990)})][int]$${name} = ${1 + this.#below(9)}`;
    return `[${this.#pick(TYPES)}]$${name}`;
  }

  /** A pseudo-random integer below `limit`, from the Lehmer generator MINSTD. */
  #below(limit: number): number {
    this.#state = (this.#state * 48271) % 2147483647;
    return this.#state % limit;
  }

  #pick(list: string[]): string {
    return list[this.#below(list.length)] as string;
  }

  #syllable(): string {
    return this.#pick([...'bdfgklmnprstvz']) + this.#pick([...'aeiou']) + this.#pick(['', '', 'n', 'r', 's']);
  }

  // Low indexes come up far more often, as common words do.
  #word(): string {
    return this.#vocabulary[this.#below(1 + this.#below(1 + this.#below(this.#vocabulary.length)))] as string;
  }

  #sentence(length: number): string {
    return `${capital(times(length, () => this.#word()).join(' '))}.`;
  }
}

/** Writes the script modules Load1, Load2, … into `folder`. */
export function writeLoadModules(folder: string, modules: number, commandsEach: number): void {
  const generator = new CommandGenerator();
  for (const module of times(modules, (index) => `Load${index + 1}`)) {
    const names = times(commandsEach, (index) => generator.commandName(module, index));
    const exported = names.map((name) => `'${name}'`).join(', ');
    mkdirSync(join(folder, module), { recursive: true });
    writeFileSync(
      join(folder, module, `${module}.psm1`),
      `${names.map((name) => generator.command(name)).join('\n')}\n`,
    );
    writeFileSync(
      join(folder, module, `${module}.psd1`),
      `@{ RootModule = '${module}.psm1'; ModuleVersion = '1.0.0'; FunctionsToExport = ${exported} }\n`,
    );
  }
}
