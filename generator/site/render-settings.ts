import { resolve } from 'node:path';
import { readSnapshot } from '../content/snapshot-file.ts';
import type { Settings } from '../model/settings.ts';
import { type Branding, readBranding } from '../publish/branding.ts';

/** Refuses settings that would make rendering fail, so that `build` can do so before its snapshot. */
export function checkRenderSettings(settings: Settings): Branding {
  if (settings.since !== undefined) readSnapshot(resolve(settings.since));
  return readBranding(settings);
}
