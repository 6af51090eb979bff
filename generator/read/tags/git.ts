import { join } from 'node:path';
import { execa } from 'execa';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import { realPath, withForwardSlashes } from '../../system/paths.ts';
import { findOnPath } from '../pwsh/locate.ts';
import type { GitTag } from './tag-versions.ts';

/** A git repository. No method changes it. */
export class GitRepository {
  readonly root: string;

  private constructor(root: string) {
    this.root = root;
  }

  /** The repository that contains a folder. */
  static async containing(folder: string): Promise<GitRepository> {
    return new GitRepository(realPath(await new GitRepository(folder).#git(['rev-parse', '--show-toplevel'])));
  }

  /** The tags that match a wildcard pattern. */
  async tags(pattern: string): Promise<GitTag[]> {
    const format = '--format=%(refname:strip=2) %(objectname) %(*objectname)';
    const listing = await this.#git(['for-each-ref', format, 'refs/tags']);
    const matches = wildcardMatcher(pattern);
    return listing.split('\n').flatMap((line) => {
      // An annotated tag is an object of its own, and the third field is the commit that it points to.
      const [name, object = '', annotatedCommit] = line.split(' ');
      return name && matches(name) ? { name, commit: annotatedCommit || object } : [];
    });
  }

  /** Whether this commit is checked out, with no changes to tracked files. */
  async isAt(commit: string): Promise<boolean> {
    if ((await this.#git(['rev-parse', 'HEAD']).catch(() => '')) !== commit) return false;
    // Git is kept out of submodules, whose own config may name a program.
    const status = ['status', '--porcelain', '--untracked-files=no', '--ignore-submodules=dirty'];
    return (await this.#git(['--no-optional-locks', ...status])) === '';
  }

  /** Whether a commit is HEAD or an ancestor of HEAD. */
  isAncestorOfHead(commit: string): Promise<boolean> {
    return this.#git(['merge-base', '--is-ancestor', commit, 'HEAD']).then(
      () => true,
      () => false,
    );
  }

  /** Writes a commit's files to `folder`, using a separate git index in `scratch` so that the user's is untouched. */
  async extract(commit: string, folder: string, scratch: string): Promise<void> {
    const env = { GIT_INDEX_FILE: join(scratch, '.index') };
    // These settings override any config that would leave files out, write to the repository or run hooks.
    const coreSettings = [
      'sparseCheckout=false',
      'splitIndex=false',
      'fsmonitor=false',
      'longpaths=true',
      `hooksPath=${scratch}/.none`,
    ];
    const options = coreSettings.flatMap((setting) => ['-c', `core.${setting}`]);
    await this.#git([...options, 'read-tree', commit], env);
    await this.#git([...options, 'checkout-index', '--all', '--force', `--prefix=${withForwardSlashes(folder)}/`], env);
  }

  async #git(args: string[], env: Record<string, string> = {}): Promise<string> {
    // Given a bare name, Windows would first look for the program in the repository.
    const result = await execa(findOnPath('git') ?? 'git', args, {
      cwd: this.root,
      env,
      stdin: 'ignore',
      reject: false,
    });
    if (!result.failed) return result.stdout;
    const reason = result.stderr.split('\n')[0]?.replace(/^(fatal|error): /, '');
    throw new Error(result.code === 'ENOENT' ? 'git is not installed' : reason || 'git failed');
  }
}
