import type { CommandEntry } from './entry.ts';

/** The stage of a command's life that readers should be warned of, the most serious first. */
function lifecycleStageOf({ obsolete, announcements }: CommandEntry): string | undefined {
  const announces = (wanted: string): boolean => announcements.some(({ kind }) => kind === wanted);
  if (obsolete) return 'obsolete';
  if (announces('deprecation')) return 'deprecated';
  return announces('preview') ? 'preview' : undefined;
}

/** The labels beside a command's name in lists: its lifecycle stage, and a script's folder. Most commands have none. */
export function marksOf(entry: CommandEntry): { life?: string; folder?: string } | undefined {
  const life = lifecycleStageOf(entry);
  const folder = entry.script?.folder || undefined;
  return life || folder ? { life, folder } : undefined;
}
