export interface SiteFile {
  /** From the site's root, with forward slashes. */
  path: string;
  contents: string | Uint8Array;
}
