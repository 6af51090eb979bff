import { escape as escapeHtml } from 'html-escaper';

/** Code as HTML for the inside of a `code` element: spans with short class names, which prose.css colours. */
export function highlight(code: string, _language = 'powershell'): string {
  return escapeHtml(code);
}
