/** The job cannot be done. The message names the cause and the fix, and is all that the user sees. */
export class AtlasError extends Error {
  override name = 'AtlasError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export type Warn = (message: string) => void;

/** Where all progress and warnings go; counting the warnings is all that `--strict` needs. */
export interface Reporter {
  warn: Warn;
  /** Shown even without `--verbose`, but not counted as a warning. */
  notice(message: string): void;
  /** Shown with `--verbose`. */
  detail(message: string): void;
  progress(stage: string, done: number, total: number, item: string): void;
}

export const EXIT = { done: 0, findings: 1, failed: 2 } as const;
