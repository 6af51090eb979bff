import { join } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { statOf } from '../../system/file-tree.ts';
import { Attachments } from '../markdown/attachments.ts';

/** Also tells which pictures are missing. */
export class GuideAttachments extends Attachments {
  /** The addresses that gave no picture, by the file that holds them. */
  readonly missing = new Map<string, string[]>();

  override picture(address: string, from: string): string | undefined {
    const stored = super.picture(address, from);
    if (!stored) (this.missing.get(from) ?? this.missing.set(from, []).get(from))?.push(address);
    return stored;
  }
}

const HOSTED_PICTURE =
  /(?<=!\[[^\]\n]{0,300}\]\(|src=["']|^ {0,3}\[[^\]\n]{1,100}\]: *)https:\/\/(?:raw\.githubusercontent\.com\/([^/\s]+\/[^/\s]+)|github\.com\/([^/\s]+\/[^/\s]+)\/(?:raw|blob))\/(?:refs\/heads\/)?[^/\s]+\/([^\s?#"')]+\.(?:png|jpe?g|gif|webp|avif|svg))(?:\?[^\s"')]*)?/gim;

/** A README gives whole addresses for its own repository's pictures, so that they also show on the Gallery. */
export function withOwnPictures(
  text: string,
  repository: string | undefined,
  project: string,
  toProject: string,
): string {
  const own = repository && fold(new URL(repository).pathname).replace(/^\/|(\.git)?\/?$/g, '');
  if (!own || !text.includes('github')) return text;
  return text.replace(HOSTED_PICTURE, (address, raw, viewed, path) =>
    fold(raw ?? viewed) === own && statOf(join(project, path))?.isFile() ? `${toProject || '.'}/${path}` : address,
  );
}
