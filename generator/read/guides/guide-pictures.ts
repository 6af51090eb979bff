import { join } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { statOf } from '../../system/file-tree.ts';
import { Attachments } from '../markdown/attachments.ts';

/** Attachments that also record which pictures are missing. */
export class GuideAttachments extends Attachments {
  /** The addresses that gave no picture, by the file that holds them. */
  readonly missing = new Map<string, string[]>();

  override picture(address: string, from: string): string | undefined {
    const stored = super.picture(address, from);
    if (stored) return stored;
    const addresses = this.missing.get(from) ?? [];
    addresses.push(address);
    this.missing.set(from, addresses);
    return stored;
  }
}

// What stands before a picture's address: `![alt](`, `src="` or `[label]: `.
const BEFORE_ADDRESS = /(?<=!\[[^\]\n]{0,300}\]\(|src=["']|^ {0,3}\[[^\]\n]{1,100}\]: *)/;
// `https://raw.githubusercontent.com/OWNER/NAME` or `https://github.com/OWNER/NAME/raw`. Each has a group for
// OWNER/NAME.
const REPOSITORY =
  /https:\/\/(?:raw\.githubusercontent\.com\/([^/\s]+\/[^/\s]+)|github\.com\/([^/\s]+\/[^/\s]+)\/(?:raw|blob))/;
// `/main/docs/logo.png?raw=true`, with a group for the path after the branch.
const BRANCH_AND_PATH = /\/(?:refs\/heads\/)?[^/\s]+\/([^\s?#"')]+\.(?:png|jpe?g|gif|webp|avif|svg))(?:\?[^\s"')]*)?/;
const HOSTED_PICTURE = new RegExp(BEFORE_ADDRESS.source + REPOSITORY.source + BRANCH_AND_PATH.source, 'gim');

/**
 * Replaces GitHub addresses of the repository's own pictures by relative paths. A README uses such addresses so that
 * its
 * pictures also show on the PowerShell Gallery. `toProject` is the path from the file's folder to `project`.
 */
export function withOwnPictures(
  text: string,
  repository: string | undefined,
  project: string,
  toProject: string,
): string {
  const ownerAndName = repository && fold(new URL(repository).pathname).replace(/^\/|(\.git)?\/?$/g, '');
  if (!ownerAndName || !text.includes('github')) return text;
  return text.replace(HOSTED_PICTURE, (address, onRawHost, onGitHub, path) =>
    fold(onRawHost ?? onGitHub) === ownerAndName && statOf(join(project, path))?.isFile()
      ? `${toProject || '.'}/${path}`
      : address,
  );
}
