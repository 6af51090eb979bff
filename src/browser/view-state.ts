/** The reader's choices are kept in the URL's query, so that they survive a reload and can be shared. */
export const savedChoice = (name: string): string => new URLSearchParams(location.search).get(name) ?? '';

/** An empty value stands for the default, and is left out. */
export function saveChoices(choices: Record<string, string>): void {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(choices)) {
    if (value) address.searchParams.set(name, value);
    else address.searchParams.delete(name);
  }
  // Safari throws when the address changes too often; the page itself is still right.
  try {
    if (address.href !== location.href) history.replaceState(history.state, '', address);
  } catch {}
}
