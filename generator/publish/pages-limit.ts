const PAGES_LIMIT_BYTES = 1e9;

/** The warning for a site of this size, if GitHub Pages would not take it. */
export const sizeWarning = (bytes: number): string | undefined =>
  bytes > PAGES_LIMIT_BYTES
    ? `The site is ${(bytes / 1e9).toFixed(2)} GB, and GitHub Pages allows 1 GB. Leave modules out with --exclude.`
    : undefined;
