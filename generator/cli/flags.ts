import { type Command, Option } from 'commander';
import { AtlasError } from '../model/problems.ts';
import { type SettingName, type Settings, settingsSchema } from '../model/settings.ts';

const DEFAULTS = settingsSchema.parse({});
const NUMBERS: SettingName[] = ['timeout', 'jobs', 'minCoverage'];
const VALUE_NAMES: Partial<Record<SettingName, string>> = {
  module: 'name-or-path',
  exclude: 'pattern',
  helpPath: 'dir',
  culture: 'name',
  updateHelpSource: 'dir',
  timeout: 'seconds',
  jobs: 'n',
  content: 'dir',
  out: 'dir',
  site: 'url',
  title: 'text',
  since: 'dir',
  minCoverage: 'percent',
  disableRule: 'rule',
};

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function optionOf(name: SettingName): Option {
  const description = settingsSchema.shape[name].description ?? '';
  const fallback = DEFAULTS[name];
  if (fallback === true)
    return new Option(
      `--no-${flagOf(name).slice(2)}`,
      `Do not ${description.replace(/^./, (first) => first.toLowerCase())}`,
    );
  if (fallback === false) return new Option(flagOf(name), description);
  const flag = `${flagOf(name)} <${VALUE_NAMES[name] ?? 'path'}>`;
  if (Array.isArray(fallback)) {
    return new Option(flag, `${description} (repeatable)`).argParser((value, earlier: string[] = []) => [
      ...earlier,
      value,
    ]);
  }
  return new Option(flag, fallback === undefined ? description : `${description} (default: ${fallback})`);
}

/** Gives a command the flags of these settings. */
export function addSettings(command: Command, names: readonly SettingName[]): Command {
  for (const name of names) command.addOption(optionOf(name));
  return command;
}

/** The settings of a parsed command: its flags over the defaults. */
export function resolveSettings(command: Command): Settings {
  const given = Object.entries(command.opts()).filter(
    ([name]) => Object.hasOwn(settingsSchema.shape, name) && command.getOptionValueSource(name) === 'cli',
  );
  const typed = given.map(([name, value]) => [
    name,
    NUMBERS.includes(name as SettingName) ? Number(value.trim() || 'x') : value,
  ]);
  const parsed = settingsSchema.safeParse(Object.fromEntries(typed));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const name = String(issue?.path[0]);
  const expected = issue?.message.replace(/^[^:]*: (?=expected)|, received .*$/g, '');
  throw new AtlasError(`${flagOf(name)} "${command.getOptionValue(name)}" is not valid: ${expected}.`);
}
