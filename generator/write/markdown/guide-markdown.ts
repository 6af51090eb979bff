import { link } from '../../core/model/wording.ts';
import { bullets, headingOf, paragraphBlocks } from '../../core/prose/markdown-writer.ts';
import type { Prose } from '../../core/prose/tree.ts';
import type { GuideListItem, GuideView } from '../../views/guide.ts';

const guideList = (guides: GuideListItem[]): Prose =>
  bullets(guides.map(({ text, href, inside }) => [...paragraphBlocks(link(text, href)), ...guideList(inside)]));

export const guideMarkdown = ({ body, contents, neighbours }: GuideView): Prose => [
  ...body,
  ...(contents.length > 0 && body.length > 0 ? [headingOf(2, ['All guides'])] : []),
  ...guideList(contents),
  ...neighbours.flatMap(({ word, text, href }) => paragraphBlocks(`${word}: `, link(text, href))),
];
