import { basename } from 'node:path';
import { execaSync } from 'execa';
import { repositoryRootOf } from '../../system/file-tree.ts';
import { findOnPath } from '../pwsh/locate.ts';

export interface Repository {
  root: string;
  /** The name in its remote's address, or else the name of its folder. */
  name: string;
  isGit: boolean;
  /** The default branch. A push to it publishes the site. */
  branch: string;
  /** Its web address, if it has a remote. */
  address?: string;
}

/** Runs git and returns its output. Undefined if git fails or is not installed. */
export function gitOutput(root: string, args: string[]): string | undefined {
  // A downloaded folder may name a program as its fsmonitor, and on Windows may hold a git.exe.
  const { failed, stdout } = execaSync(findOnPath('git') ?? 'git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd: root,
    reject: false,
    stdin: 'ignore',
  });
  return failed ? undefined : stdout;
}

/** The start of a remote in the short form for SSH: `git@host:` in `git@host:owner/name.git`. */
const SSH_SHORTHAND = /^[^@/]+@([^:/]+):\/?/;

/** A remote as a web address, without the user name or token that it may hold. */
function webAddressOf(remote: string): string | undefined {
  const url = URL.parse(remote.replace(SSH_SHORTHAND, 'ssh://$1/'));
  if (!url || !/^(https?|ssh|git):$/.test(url.protocol)) return undefined;
  const origin = url.protocol.startsWith('http') ? url.origin : `https://${url.hostname.replace(/^ssh\./, '')}`;
  return origin + url.pathname.replace(/\/$/, '').replace(/\.git$/, '');
}

/** The remote's default branch, or else `main` or `master`, or else the current branch. */
function defaultBranchOf(root: string, remote: string | undefined): string {
  const remoteHead = remote && gitOutput(root, ['symbolic-ref', '--short', `refs/remotes/${remote}/HEAD`]);
  if (remoteHead) return remoteHead.slice(`${remote}/`.length);
  const exists = (branch: string): boolean =>
    Boolean(gitOutput(root, ['rev-parse', '--verify', '--quiet', `refs/heads/${branch}`]));
  return ['main', 'master'].find(exists) || gitOutput(root, ['branch', '--show-current']) || 'main';
}

/** The git repository that contains `folder`. Outside git, the folder itself is treated as the repository. */
export function readRepository(folder: string): Repository {
  const root = repositoryRootOf(folder);
  if (!root) return { root: folder, name: basename(folder), isGit: false, branch: 'main' };
  const remotes = gitOutput(root, ['remote'])?.split('\n') ?? [];
  const remote = remotes.includes('origin') ? 'origin' : remotes[0];
  const url = remote && gitOutput(root, ['config', '--get', `remote.${remote}.url`]);
  const address = url ? webAddressOf(url) : undefined;
  return { root, name: basename(address ?? root), isGit: true, branch: defaultBranchOf(root, remote), address };
}
