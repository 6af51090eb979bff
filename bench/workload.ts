import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../generator/system/package.ts';
import { writeLoadModules } from './load-modules.ts';
import { type Measurement, measure } from './measure.ts';

export type Size = [modules: number, commandsEach: number];

export interface WorkloadOptions {
  /** The checkout whose commands are run. */
  checkout: string;
  pwsh: string;
  folder: string;
  /** Without it, no module is generated. */
  size?: Size;
  pattern?: string;
}

/** A set of modules that one checkout builds, with its own content, site and cache folders. */
export class Workload {
  readonly checkout: string;
  readonly pwsh: string;
  readonly folder: string;
  readonly modules: string;
  readonly site: string;
  readonly content: string;
  readonly environment: Record<string, string>;
  readonly #pattern: string;
  #edits = 0;

  constructor({ checkout, pwsh, folder, size, pattern = size ? 'Load*' : '*' }: WorkloadOptions) {
    this.checkout = checkout;
    this.pwsh = pwsh;
    this.folder = folder;
    this.modules = join(folder, 'modules');
    this.site = join(folder, 'dist');
    this.content = join(folder, 'content');
    this.environment = { PSModulePath: this.modules, CMDLET_ATLAS_CACHE: join(folder, 'cache') };
    this.#pattern = pattern;
    if (size) writeLoadModules(this.modules, ...size);
  }

  /**
   * Times plain PowerShell on the same modules. "Floor" only imports them and reads their parameter sets, which any
   * tool must do.
   */
  yardstick(mode: 'Floor' | 'GetHelp', pattern = this.#pattern): Promise<Measurement> {
    const args = ['-NoProfile', '-File', packageFile('bench/yardstick.ps1'), '-Mode', mode, '-Module', pattern];
    return measure(this.pwsh, args, { PSModulePath: this.modules });
  }

  run(...args: string[]): Promise<Measurement> {
    return measure('npm', ['run', '-s', 'atlas', '--', ...args], this.environment, this.checkout);
  }

  atlas(command: 'build' | 'snapshot', ...flags: string[]): Promise<Measurement> {
    const folders = ['--content', this.content, ...(command === 'build' ? ['--out', this.site] : [])];
    return this.run(command, '--verbose', '--pwsh', this.pwsh, '--module', this.#pattern, ...folders, ...flags);
  }

  runCold(command: 'build' | 'snapshot', ...flags: string[]): Promise<Measurement> {
    for (const folder of [this.content, this.site]) rmSync(folder, { recursive: true, force: true });
    return this.atlas(command, '--no-cache', ...flags);
  }

  /** Runs the command, unless an earlier part has left what it writes. */
  async prepare(command: 'build' | 'snapshot'): Promise<void> {
    if (!existsSync(command === 'build' ? this.site : this.content)) await this.atlas(command);
  }

  editOneFunction(): void {
    const file = join(this.modules, 'Load1/Load1.psm1');
    writeFileSync(file, readFileSync(file, 'utf8').replace('.SYNOPSIS\n', `.SYNOPSIS\nEdit ${this.#edits++}. `));
  }
}
