import { z } from 'zod';

// Entry files leave out what is false or empty. These schemas restore the defaults, so readers need no checks.
export const flag = z.boolean().default(false);
export const text = z.string().default('');
export const list = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> =>
  z.array(item).default(() => []);
export const strings = list(z.string());

// For these fields "false" differs from "not stated", or an empty list is worth seeing in the file.
const ALWAYS_KEPT = new Set(['wildcards', 'parameters', 'modules']);

const isDefault = (value: unknown): boolean =>
  value === false || value === '' || (Array.isArray(value) && value.length === 0);

/** Leaves out the fields that the schema puts back on reading, and those that are `unwanted`, at any depth. */
export function withoutDefaults(value: unknown, unwanted?: ReadonlySet<string>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withoutDefaults(item, unwanted));
  const kept: Record<string, unknown> = {};
  for (const key in value) {
    const field = (value as Record<string, unknown>)[key];
    if (field === undefined || (isDefault(field) && !ALWAYS_KEPT.has(key)) || unwanted?.has(key)) continue;
    kept[key] = withoutDefaults(field, unwanted);
  }
  return kept;
}
