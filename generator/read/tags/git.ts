import { join } from 'node:path';
import { execa } from 'execa';
import { compareVersions } from '../../core/model/versions.ts';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import { realPath, withForwardSlashes } from '../../system/paths.ts';

export interface GitTag {
  name: string;
  commit: string;
  version: string;
}

// The version starts at the first number with a dot, so that the 7 of "PS7Tools-v1.2" is not it.
const DOTTED = /(?<![\d.])\d+(\.\d+)+[\w.+-]*$/;
const BARE = /\d+$/;

/** A git repository, which is only ever read. */
export class GitRepository {
  readonly root: string;

  private constructor(root: string) {
    this.root = root;
  }

  static async around(folder: string): Promise<GitRepository> {
    return new GitRepository(realPath(await new GitRepository(folder).#git(['rev-parse', '--show-toplevel'])));
  }

  /** Those that match and name a version, the latest first. */
  async tags(pattern: string): Promise<GitTag[]> {
    const format = '--format=%(refname:strip=2) %(objectname) %(*objectname)';
    const lines = (await this.#git(['for-each-ref', format, 'refs/tags'])).split('\n').map((line) => line.split(' '));
    const matches = wildcardMatcher(pattern);
    const matching = lines.filter(([name]) => name && matches(name));
    // Beside v1.2.3, a tag such as v1 is one that moves.
    const shape = matching.some(([name = '']) => DOTTED.test(name)) ? DOTTED : BARE;
    return matching
      .map(([name = '', own = '', pointee]) => ({ name, commit: pointee || own, version: shape.exec(name)?.[0] ?? '' }))
      .filter(({ version }) => version)
      .sort((a, b) => compareVersions(b.version, a.version))
      .filter(({ version }, at, all) => at === 0 || compareVersions(version, all[at - 1]?.version ?? '') !== 0);
  }

  /** Whether the files at hand are those of this commit, apart from any that git does not track. */
  async isAt(commit: string): Promise<boolean> {
    if ((await this.#git(['rev-parse', 'HEAD']).catch(() => '')) !== commit) return false;
    return (await this.#git(['--no-optional-locks', 'status', '--porcelain', '--untracked-files=no'])) === '';
  }

  isBehindHead(commit: string): Promise<boolean> {
    return this.#git(['merge-base', '--is-ancestor', commit, 'HEAD']).then(
      () => true,
      () => false,
    );
  }

  /** Writes a commit's files to `folder`, through an index of its own in `scratch`. */
  async extract(commit: string, folder: string, scratch: string): Promise<void> {
    const env = { GIT_INDEX_FILE: join(scratch, '.index') };
    const plain = [
      'sparseCheckout=false',
      'splitIndex=false',
      'fsmonitor=false',
      'longpaths=true',
      `hooksPath=${scratch}/.none`,
    ];
    const options = plain.flatMap((setting) => ['-c', `core.${setting}`]);
    await this.#git([...options, 'read-tree', commit], env);
    await this.#git([...options, 'checkout-index', '--all', '--force', `--prefix=${withForwardSlashes(folder)}/`], env);
  }

  async #git(args: string[], env: Record<string, string> = {}): Promise<string> {
    const result = await execa('git', args, { cwd: this.root, env, stdin: 'ignore', reject: false });
    if (!result.failed) return result.stdout;
    const said = result.stderr.split('\n')[0]?.replace(/^(fatal|error): /, '');
    throw new Error(result.code === 'ENOENT' ? 'git is not installed' : said || 'git failed');
  }
}
