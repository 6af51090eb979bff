// Here "false" differs from "not said", and an empty list is worth seeing.
const ALWAYS_KEPT = new Set(['wildcards', 'parameters', 'modules']);

const isBlank = (value: unknown): boolean =>
  value === false || value === '' || (Array.isArray(value) && value.length === 0);

/** Leaves out the fields that the schema puts back on reading. */
export function withoutBlanks(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutBlanks);
  if (typeof value !== 'object' || value === null) return value;
  const kept: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(value)) {
    if (field !== undefined && (!isBlank(field) || ALWAYS_KEPT.has(key))) kept[key] = withoutBlanks(field);
  }
  return kept;
}
