import { combineSettings, findConfigFile } from '../generator/cli/config/config-file.ts';
import { withSiteInputs } from '../generator/cli/releases/render-releases.ts';
import { readIntroductionOf } from '../generator/cli/stages.ts';
import type { Settings } from '../generator/core/model/settings.ts';
import { InputTracker } from '../generator/system/input-tracker.ts';
import { userCacheFolder } from '../generator/system/machine.ts';
import { realPath } from '../generator/system/paths.ts';
import { RenderPool } from '../generator/write/site/render-pool.ts';
import { Site } from '../generator/write/site/site.ts';
import { TerminalReporter } from '../generator/write/terminal/reporter.ts';

const site = new Site(new RenderPool(1));
const inputs = new InputTracker();
let updating: Promise<void> | undefined;

/** The settings of the config file. CMDLET_ATLAS_CONFIG names another such file, and CMDLET_ATLAS_CONTENT a snapshot. */
export function devSettings(): Settings {
  const { CMDLET_ATLAS_CONFIG: config, CMDLET_ATLAS_CONTENT: content } = process.env;
  return combineSettings(content ? { content } : {}, findConfigFile(config));
}

async function update(): Promise<void> {
  const settings = devSettings();
  const reporter = new TerminalReporter({ quiet: true, verbose: false });
  inputs.ignore([userCacheFolder()]);
  const home = await readIntroductionOf(settings, reporter);
  await withSiteInputs({ ...settings, home }, realPath(settings.content), reporter, (given) => site.update(given));
}

/** The site that `npm run dev` shows, brought up to date with the snapshot and the config file. */
export async function devSite(): Promise<Site> {
  // A failure is thrown again below, unless what caused it has changed.
  const awaited = updating;
  await awaited?.catch(() => {});
  if (updating === awaited && (!awaited || inputs.hasChanged())) updating = inputs.during(update);
  await updating;
  return site;
}
