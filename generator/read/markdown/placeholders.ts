// Matches `{{ Fill in the Synopsis }}` and `{{ Example Placeholder }}`.
const PLACEHOLDER =
  /\{\{\s*(?:(?:Fill|Add|Insert|Manually|Update|Please enter) [^{}]*|[^{}]{0,100}Placeholder\s*)\}\}/gi;

/** Removes the placeholders that PlatyPS leaves for the author to fill in. */
export const withoutPlaceholders = (text: string): string =>
  text.includes('{{') ? text.replace(PLACEHOLDER, '') : text;
