export const readAddress = (name: string): string => new URLSearchParams(location.search).get(name) ?? '';

/** Keeps a page's state in its URL, without adding to the history. */
export function writeAddress(state: Record<string, string>): void {
  const query = `${new URLSearchParams(Object.entries(state).filter(([, value]) => value))}`;
  try {
    history.replaceState(null, '', location.pathname.replace(/.*\//, './') + (query && `?${query}`));
  } catch {
    // Safari refuses when a key is held down for long; the next change puts it right.
  }
}
