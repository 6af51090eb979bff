import { arrange } from '../../generator/core/model/layout.ts';
import { summarise } from '../../generator/core/model/summary.ts';
import { sentenceText } from '../../generator/core/model/wording.ts';
import { Catalog } from '../../generator/views/catalog.ts';
import { pipelineView } from '../../generator/views/pipeline.ts';
/** The catalog that the pages of a snapshot would get, and each page's context. */
export function catalogOf({ snapshot, modules }) {
  const pages = modules.flatMap(({ commands, topics, types }) => [...commands, ...topics, ...types]);
  const summaries = [...modules, ...pages].map(({ entry }) => JSON.parse(JSON.stringify(summarise(entry))));
  const catalog = new Catalog({ site: {}, snapshot, modules: arrange(summaries) });
  return { catalog, pages: pages.map((page) => ({ ...page, catalog })) };
}

/** The lines of a command's Pipeline section, each as its code and what it says binds. */
export const pipelineLines = (page) =>
  pipelineView(page.entry, page).sides.flatMap(({ lines }) =>
    lines.map(({ code, binds }) => [sentenceText(code), sentenceText(binds)]),
  );
