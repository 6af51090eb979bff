import type { FileMemo } from '../../../system/file-memo.ts';
import { Attachments } from '../../markdown/attachments.ts';
import type { HeadingFinder } from '../../markdown/links.ts';

/** What reading a Markdown file needs from the rest of its module's help. */
export interface Surroundings {
  attachments: Attachments;
  findHeading: HeadingFinder;
}

type PictureQuestion = Parameters<Attachments['picture']>;

/** The result of reading one file, with the answers from its surroundings that went into it. */
interface RememberedHelp<Value> {
  value: Value;
  pictures: [question: PictureQuestion, answer: string | undefined][];
  headings: [topic: string, slug: string, answer: string | undefined][];
  notices: string[];
}

/** Passes pictures on to the module's attachments, so that a picture is held once, however many files show it. */
class FileAttachments extends Attachments {
  readonly asked: RememberedHelp<unknown>['pictures'] = [];
  override readonly pictures: Attachments['pictures'];
  readonly #ofModule: Attachments;

  constructor(roots: string[], ofModule: Attachments) {
    super(roots);
    this.pictures = ofModule.pictures;
    this.#ofModule = ofModule;
  }

  override picture(...question: PictureQuestion): string | undefined {
    const answer = this.#ofModule.picture(...question);
    this.asked.push([question, answer]);
    return answer;
  }
}

/** Runs `read`, unless the files that it read and the answers that it got are the same as when it last ran. */
export function rememberedHelp<Value>(
  key: string,
  { memo, roots, attachments, findHeading }: Surroundings & { memo: FileMemo; roots: string[] },
  read: (surroundings: Surroundings) => Value,
): Value {
  function readAnew(): RememberedHelp<Value> {
    const own = new FileAttachments(roots, attachments);
    const headings: RememberedHelp<Value>['headings'] = [];
    const value = read({
      attachments: own,
      findHeading(topic, slug) {
        const answer = findHeading(topic, slug);
        headings.push([topic, slug, answer]);
        return answer;
      },
    });
    return { value, pictures: own.asked, headings, notices: [...own.notices] };
  }
  const hasSameAnswers = ({ pictures, headings }: RememberedHelp<Value>): boolean =>
    pictures.every(([question, answer]) => attachments.picture(...question) === answer) &&
    headings.every(([topic, slug, answer]) => findHeading(topic, slug) === answer);

  // Notices name files relative to the current folder.
  const { value, notices } = memo.get(JSON.stringify([key, roots, process.cwd()]), readAnew, hasSameAnswers);
  for (const notice of notices) attachments.notices.add(notice);
  return value;
}
