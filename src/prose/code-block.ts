import { escape as escapeHtml } from 'html-escaper';
import type { ExamplePart } from '../../generator/core/model/help.ts';
import { partsOfFence } from '../../generator/core/prose/example-parts.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { highlight } from './highlight.ts';
import { hrefOfName } from './page-links.ts';

/** A block of code or output. It may scroll, so the keyboard must be able to reach it. */
export function renderBlock({ kind, text, language, prompt }: ExamplePart, page: PageContext): string {
  if (kind === 'output') return `<pre class="output" tabindex="0"><samp>${escapeHtml(text)}</samp></pre>`;
  const html = highlight(text, language, (name, called) => hrefOfName(name, page, called));
  // The stylesheet shows the prompt, so that it is never copied.
  const place = prompt ? ` data-prompt="${escapeHtml(prompt)}"` : '';
  return `<pre class="code" tabindex="0"${place}><code>${html}</code></pre>`;
}

export const renderFence = (text: string, language: string, page: PageContext): string =>
  partsOfFence(text, language, 'output')
    .map((part) => renderBlock(part, page))
    .join('');
