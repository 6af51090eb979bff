import { basename, dirname, join, resolve } from 'node:path';
import { AtlasError, messageOf, type Reporter } from '../../core/model/problems.ts';
import type { Introduction } from '../../core/model/site.ts';
import { decodeText } from '../../system/decoding.ts';
import { readNamedFile } from '../../system/file-tree.ts';
import { displayPath, realPath } from '../../system/paths.ts';
import { Attachments } from '../markdown/attachments.ts';
import { readFrontMatter } from '../markdown/front-matter.ts';
import { GuideLinks } from './guide-links.ts';
import { withOwnPictures } from './guide-pictures.ts';
import { readGuideText } from './guide-text.ts';
import { pathIn, projectOf } from './project.ts';
import { ReferencePages } from './reference-pages.ts';

const LARGEST_MB = 1;

/** Reads the text of the home page like a guide. It belongs to no snapshot, so its links point at files, not pages. */
export function readIntroduction(
  given: string,
  repository: string | undefined,
  reporter: Pick<Reporter, 'notice'>,
): Introduction {
  const written = decodeText(readNamedFile('--introduction', given, LARGEST_MB)).replace(/\r\n?/g, '\n');
  const folder = realPath(dirname(resolve(given)));
  const file = join(folder, basename(given));
  const project = projectOf(folder);
  const attachments = new Attachments([project]);
  const { fields, body } = readFrontMatter(written);
  try {
    const text = readGuideText(
      withOwnPictures(body, repository, project, pathIn(folder, project)),
      fields,
      file,
      attachments,
    );
    const links = new GuideLinks({
      guides: [],
      pages: new ReferencePages([]),
      helpIn: () => undefined,
      attachments,
      keepsDeadLinks: true,
    });
    const markdown = links.rewrite({ file, project, path: '', fields, text }, () => {});
    for (const message of attachments.notices) reporter.notice(message);
    return {
      markdown,
      about: { name: text.title, file: pathIn(project, file), anchors: text.anchors },
      pictures: [...attachments.pictures].map(([path, contents]) => ({ path, contents })),
    };
  } catch (error) {
    throw new AtlasError(
      `--introduction ${displayPath(file)} cannot be read: ${messageOf(error)}. Give a simpler file.`,
    );
  }
}
