import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import {
  RENDER_SETTINGS,
  RUN_SETTINGS,
  SERVE_SETTINGS,
  type Settings,
  SNAPSHOT_SETTINGS,
} from '../../core/model/settings.ts';
import { SITE_PAGES } from '../../core/model/urls.ts';
import { count } from '../../core/model/wording.ts';
import { ReadCache } from '../../read/snapshot/cache/read-cache.ts';
import { statOf } from '../../system/file-tree.ts';
import { jobsOf, userCacheFolder } from '../../system/machine.ts';
import { displayPath } from '../../system/paths.ts';
import { RenderPool } from '../../write/site/render-pool.ts';
import { TerminalReporter } from '../../write/terminal/reporter.ts';
import { plainLine, reportError } from '../../write/terminal/text.ts';
import { addSettings, configFileOf, resolveSettings } from '../flags.ts';
import type { Inputs } from '../serve/input-watcher.ts';
import { LiveReload } from '../serve/live-reload.ts';
import { serveSite } from '../serve/site-server.ts';
import { runStages, type WatchSession } from '../stages.ts';

const warn = (message: string): void => new TerminalReporter({ quiet: true, verbose: false }).warn(message);

/** Builds the site once, and returns the files to watch. */
async function build(settings: Settings, configFile: string | undefined, session: WatchSession): Promise<Inputs> {
  const readAt = Date.now();
  const reporter = new TerminalReporter(settings);
  const { snapshot, site } = await runStages({ snapshot: true, render: true }, settings, reporter, session).finally(
    reporter.close,
  );
  reporter.notice(
    `Built in ${((Date.now() - readAt) / 1000).toFixed(1)} s: ${count(site?.rendered ?? 0, 'page')} rendered.`,
  );
  const namedFiles = [configFile, settings.logo, settings.introduction, ...settings.css].filter(
    (path) => path !== undefined,
  );
  return {
    paths: [...(snapshot?.inputs ?? []), ...namedFiles],
    written: [settings.content, settings.out, userCacheFolder()],
    readAt,
  };
}

async function serveAndWatch(command: Command, initialSettings: Settings, session: WatchSession): Promise<string> {
  const { InputWatcher } = await import('../serve/input-watcher.ts');
  const inputs = await build(initialSettings, configFileOf(command), session);
  const reload = new LiveReload();
  let { out } = initialSettings;
  const address = await serveSite(() => out, initialSettings.port, reload);
  const rebuild = async (): Promise<Inputs | undefined> => {
    try {
      // Help is downloaded once, not on each save.
      const settings = { ...resolveSettings(command), updateHelp: false };
      const next = await build(settings, configFileOf(command), session);
      out = settings.out;
      reload.announceBuild();
      return next;
    } catch (error) {
      // Work in progress is often broken, so report the error and keep serving the last good site.
      reportError(error, initialSettings.verbose);
      return undefined;
    }
  };
  await new InputWatcher(rebuild, warn).watch(inputs);
  return address;
}

async function startWatchSession(command: Command, settings: Settings): Promise<string> {
  const session = { readCache: new ReadCache(), renderers: new RenderPool(jobsOf(settings)) };
  try {
    return await serveAndWatch(command, settings, session);
  } catch (error) {
    // The running workers and threads would keep the process alive.
    await Promise.all([session.readCache.close(), session.renderers.close()]);
    throw error;
  }
}

function serveExistingSite({ out, port }: Settings): Promise<string> {
  if (!statOf(join(out, SITE_PAGES.home))) {
    throw new AtlasError(
      `There is no site in ${displayPath(resolve(out))}. Make one with "cmdlet-atlas build", or add --watch.`,
    );
  }
  return serveSite(() => out, port);
}

async function openInBrowser(address: string): Promise<void> {
  try {
    await (await import('open')).default(address);
  } catch (error) {
    warn(`No browser could be opened: ${messageOf(error)}`);
  }
}

export function define(command: Command): void {
  addSettings(command, [...SERVE_SETTINGS, ...SNAPSHOT_SETTINGS, ...RENDER_SETTINGS, ...RUN_SETTINGS])
    .description('Serve the site to this machine; with --watch, keep it current')
    .action(async () => {
      const settings = resolveSettings(command);
      const address = await (settings.watch ? startWatchSession(command, settings) : serveExistingSite(settings));
      const watching = settings.watch ? ' and watching for changes' : '';
      process.stdout.write(
        `Serving ${plainLine(displayPath(resolve(settings.out)))} at ${address}${watching} (Ctrl+C stops it)\n`,
      );
      if (settings.open) await openInBrowser(address);
    });
}
