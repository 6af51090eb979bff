import { fold } from '../../core/model/names.ts';
import { AtlasError } from '../../core/model/problems.ts';
import { NUMBER_SETTINGS, type SettingName, type Settings, settingsSchema } from '../../core/model/settings.ts';
import { nearestNames } from '../../core/model/spelling.ts';

const LONGEST_QUOTE = 120;
const NAMES = Object.keys(settingsSchema.shape) as SettingName[];

export const DEFAULTS: Settings = settingsSchema.parse({});

function nameOf(key: string, label: string): SettingName {
  const name = NAMES.find((setting) => fold(setting) === fold(key));
  if (name) return name;
  const letters = fold(key.slice(0, LONGEST_QUOTE)).replace(/[^a-z]/g, '');
  // Also suggest a setting whose name is part of the key: "accentColor" is too far from "accent" to count as a typo.
  const suggestion = nearestNames(letters, NAMES)[0] ?? NAMES.find((setting) => letters.includes(fold(setting)));
  const hint = suggestion ? `Did you mean "${suggestion}"?` : `The settings are ${NAMES.join(', ')}.`;
  throw new AtlasError(`${label} is not a setting. ${hint}`);
}

/**
 * Converts text to the setting's type: flags give numbers as text, and PowerShell writes a list of one item as just
 * that item.
 */
function coerce(name: SettingName, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (NUMBER_SETTINGS.includes(name)) return value.trim() === '' ? value : Number(value);
  return Array.isArray(DEFAULTS[name]) ? [value] : value;
}

function expectationOf(name: SettingName, message: string | undefined): string | undefined {
  if (Array.isArray(DEFAULTS[name])) return 'text in quotes, or a list of such';
  return typeof DEFAULTS[name] === 'boolean' ? 'true or false' : message;
}

/**
 * Validates settings from flags, a file or a program. `labelOf` names a key in error messages, with where the user can
 * find it.
 */
export function checkSettings(
  given: [key: string, value: unknown][],
  labelOf: (key: string, index: number) => string,
): Partial<Settings> {
  const checked = new Map<SettingName, unknown>();
  for (const [index, [key, value]] of given.entries()) {
    const label = labelOf(key, index);
    const name = nameOf(key, label);
    if (value === null || value === undefined) continue;
    if (checked.has(name)) throw new AtlasError(`${label} is set twice. Keep one of the two.`);
    const parsed = settingsSchema.shape[name].safeParse(coerce(name, value));
    if (!parsed.success) {
      const quoted = (JSON.stringify(value) ?? String(value)).slice(0, LONGEST_QUOTE);
      const expected = expectationOf(name, parsed.error.issues[0]?.message);
      throw new AtlasError(`${label} cannot be ${quoted}. Give ${expected}.`);
    }
    checked.set(name, parsed.data);
  }
  return Object.fromEntries(checked);
}
