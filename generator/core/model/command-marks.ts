import type { CommandEntry } from './entry.ts';

/** What stands beside a command's name wherever it is listed. Most commands have nothing. */
export function marksOf({
  obsolete,
  announcements,
  script,
}: CommandEntry): { life?: string; folder?: string } | undefined {
  const has = (wanted: string): boolean => announcements.some(({ kind }) => kind === wanted);
  const life = obsolete ? 'obsolete' : has('deprecation') ? 'deprecated' : has('preview') ? 'preview' : undefined;
  return life || script?.folder ? { life, folder: script?.folder || undefined } : undefined;
}
