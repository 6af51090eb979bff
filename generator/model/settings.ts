import { z } from 'zod';
import { flag, strings } from './fields.ts';

const LONGEST_TIMEOUT = 86_400;
const MOST_JOBS = 256;
const path = z.string().min(1);

/** Every setting, once. The command line, the config file and the API are all derived from this. */
export const settingsSchema = z.strictObject({
  module: strings.describe('A module: its name, a wildcard pattern, or the path of its folder, .psd1, .psm1 or .dll'),
  exclude: strings.describe('Leave out the modules that match this pattern'),
  script: strings.describe('A .ps1 file, or a folder of them'),
  helpPath: strings.describe('A folder with more help: MAML files or PlatyPS Markdown'),
  culture: z
    .string()
    .regex(/^[a-z]{2,3}(-[a-z0-9]+)*$/i, 'expected a name such as de-DE')
    .optional()
    .describe("The language of help, such as de-DE (default: PowerShell's)"),
  updateHelp: flag.describe('Run Update-Help for the current user first'),
  updateHelpSource: path
    .optional()
    .describe('With --update-help: a folder that Save-Help filled, in place of the internet'),
  pwsh: path.optional().describe('The PowerShell to use (default: pwsh on PATH, else a private copy)'),
  timeout: z
    .number()
    .positive()
    .max(LONGEST_TIMEOUT)
    .default(60)
    .describe('How many seconds one module may make no progress'),
  jobs: z
    .int()
    .min(1)
    .max(MOST_JOBS)
    .optional()
    .describe('How many modules to handle at once (default: one for each core, up to 8)'),
  content: path.default('content').describe('The folder of content entries'),
  out: path.default('dist').describe('The folder of the site'),
  site: z
    .url({ protocol: /^https?$/, error: 'expected an address such as https://owner.github.io/repo/' })
    .optional()
    .describe('The public address of the site, with any sub-path'),
  title: z.string().min(1).optional().describe("The site's name"),
  since: path.optional().describe('An earlier content folder: adds the page of changes'),
  cache: z.boolean().default(true).describe('Reuse the work of earlier runs'),
  strict: flag.describe('Exit with 1 if there is any warning'),
  verbose: flag.describe('Also show what modules print, and the time of each stage'),
  quiet: flag.describe('Show only warnings and errors'),
  minCoverage: z
    .number()
    .min(0)
    .max(100)
    .optional()
    .describe('Fail when less than this percentage of a module has help'),
  disableRule: strings.describe('A rule of check to switch off'),
});

export type Settings = z.output<typeof settingsSchema>;
export type SettingName = keyof Settings;

export const SNAPSHOT_SETTINGS = [
  'module',
  'exclude',
  'script',
  'helpPath',
  'culture',
  'updateHelp',
  'updateHelpSource',
  'pwsh',
  'timeout',
] as const satisfies SettingName[];
export const RENDER_SETTINGS = ['out', 'site', 'title', 'since'] as const satisfies SettingName[];
export const RUN_SETTINGS = ['content', 'jobs', 'cache', 'strict', 'verbose', 'quiet'] as const satisfies SettingName[];
