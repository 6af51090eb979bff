import type { GuideEntry } from '../core/model/guide.ts';
import type { Prose } from '../core/prose/tree.ts';
import type { PageContext } from './catalog.ts';
import { proseView } from './prose.ts';
export interface GuideView {
  kind: 'guide';
  name: string;
  body: Prose;
}

export const guideView = ({ name, body }: GuideEntry, page: PageContext): GuideView => ({
  kind: 'guide',
  name,
  body: proseView(body, 'markdown', page, 2),
});
