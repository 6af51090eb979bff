/** More backticks than stand together anywhere in `text`. */
const backticksFor = (text: string, least: number): string =>
  '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));

/** Any text as code within a line of Markdown. */
export function codeSpan(text: string): string {
  const line = text.replace(/\s*[\r\n]\s*/g, ' ') || ' ';
  const ticks = backticksFor(line, 1);
  const pad = /^[` ]|[` ]$/.test(line) && line.trim() ? ' ' : '';
  return ticks + pad + line + pad + ticks;
}

export function codeBlock(text: string, language: string): string {
  const fence = backticksFor(text, 3);
  return `${fence}${language.replace(/[^\w#+-]/g, '')}\n${text}\n${fence}`;
}
