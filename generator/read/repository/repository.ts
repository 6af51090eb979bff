import { basename } from 'node:path';
import { execaSync } from 'execa';
import { repositoryRootOf } from '../../system/file-tree.ts';

export interface Repository {
  root: string;
  /** As its remote has it, else its folder. */
  name: string;
  isGit: boolean;
  /** The branch whose pushes publish. */
  branch: string;
  /** Its web address, if it has a remote. */
  address?: string;
}

/** What git prints; undefined if it fails or is not installed. */
export function askGit(root: string, args: string[]): string | undefined {
  const { failed, stdout } = execaSync('git', args, { cwd: root, reject: false, stdin: 'ignore' });
  return failed ? undefined : stdout;
}

/** A remote as a web address, without the user name or token that it may hold. */
function webAddressOf(remote: string): string | undefined {
  const url = URL.parse(remote.replace(/^[^@/]+@([^:/]+):\/?/, 'ssh://$1/'));
  if (!url || !/^(https?|ssh|git):$/.test(url.protocol)) return undefined;
  const origin = url.protocol.startsWith('http') ? url.origin : `https://${url.hostname.replace(/^ssh\./, '')}`;
  return origin + url.pathname.replace(/\/$/, '').replace(/\.git$/, '');
}

/** The repository that holds `folder`; without one, the folder itself. */
export function readRepository(folder: string): Repository {
  const root = repositoryRootOf(folder);
  if (!root) return { root: folder, name: basename(folder), isGit: false, branch: 'main' };
  const remotes = askGit(root, ['remote'])?.split('\n') ?? [];
  const remote = remotes.includes('origin') ? 'origin' : remotes[0];
  const url = remote && askGit(root, ['config', '--get', `remote.${remote}.url`]);
  const branch =
    (remote && askGit(root, ['symbolic-ref', '--short', `refs/remotes/${remote}/HEAD`])?.slice(remote.length + 1)) ||
    ['main', 'master'].find((name) => askGit(root, ['rev-parse', '--verify', '--quiet', `refs/heads/${name}`])) ||
    askGit(root, ['branch', '--show-current']);
  const address = url ? webAddressOf(url) : undefined;
  return { root, name: basename(address ?? root), isGit: true, branch: branch || 'main', address };
}
