import { createHighlighterCoreSync, type HighlighterCore, type LanguageRegistration } from 'shiki/core';
import { createJavaScriptRegexEngine } from 'shiki/engine/javascript';
import json from 'shiki/langs/json.mjs';
import powershell from 'shiki/langs/powershell.mjs';
import xml from 'shiki/langs/xml.mjs';
import yaml from 'shiki/langs/yaml.mjs';

type Grammar = ReturnType<HighlighterCore['getLanguage']>;

/** It starts with the languages of help, which most sites need. */
const available = new Map<string, LanguageRegistration[]>(Object.entries({ powershell, json, xml, yaml }));

// A grammar that embeds others only if they happen to be loaded, as Markdown's does, must not be listed: a page would
// then depend on the pages that were rendered before it.
const LOADED_ON_DEMAND = new Map<string, () => Promise<{ default: LanguageRegistration[] }>>(
  Object.entries({
    bat: () => import('shiki/langs/bat.mjs'),
    bicep: () => import('shiki/langs/bicep.mjs'),
    csharp: () => import('shiki/langs/csharp.mjs'),
    css: () => import('shiki/langs/css.mjs'),
    diff: () => import('shiki/langs/diff.mjs'),
    docker: () => import('shiki/langs/docker.mjs'),
    go: () => import('shiki/langs/go.mjs'),
    hcl: () => import('shiki/langs/hcl.mjs'),
    ini: () => import('shiki/langs/ini.mjs'),
    kusto: () => import('shiki/langs/kusto.mjs'),
    python: () => import('shiki/langs/python.mjs'),
    shellscript: () => import('shiki/langs/shellscript.mjs'),
    sql: () => import('shiki/langs/sql.mjs'),
    toml: () => import('shiki/langs/toml.mjs'),
    typescript: () => import('shiki/langs/typescript.mjs'),
  }),
);

/** The other labels of each grammar. To keep the package small, a language shares the grammar of a close relative. */
const OTHER_LABELS = {
  bat: ['batch', 'cmd', 'dos'],
  csharp: ['c#', 'cs'],
  diff: ['patch'],
  docker: ['dockerfile'],
  go: ['golang'],
  hcl: ['terraform', 'tf'],
  ini: ['cfg', 'conf', 'editorconfig', 'properties'],
  json: ['json5', 'jsonc', 'jsonl'],
  kusto: ['kql'],
  python: ['py', 'python3'],
  shellscript: ['azurecli', 'bash', 'sh', 'shell', 'zsh'],
  sql: ['mysql', 't-sql', 'tsql'],
  typescript: ['javascript', 'js', 'mjs', 'ts'],
  xml: ['csproj', 'htm', 'html', 'ps1xml', 'svg', 'xaml'],
  yaml: ['yml'],
};
const NAME_OF_LABEL = new Map(
  Object.entries(OTHER_LABELS).flatMap(([name, labels]) => labels.map((label) => [label, name] as const)),
);
const nameOf = (label: string): string => NAME_OF_LABEL.get(label) ?? label;

let highlighter: HighlighterCore | undefined;

/** Loads the grammar for a code block's label. Undefined if there is nothing to wait for. */
export function loadGrammar(label: string): Promise<unknown> | undefined {
  const name = nameOf(label);
  const load = available.has(name) ? undefined : LOADED_ON_DEMAND.get(name);
  return load?.().then((grammar) => available.set(name, grammar.default));
}

export function grammarOf(label: string): Grammar | undefined {
  const name = nameOf(label);
  const grammar = available.get(name);
  if (!grammar) return undefined;
  // Once warm, this engine is more than twice as quick as the WebAssembly one, and it starts sooner.
  highlighter ??= createHighlighterCoreSync({ langs: [], themes: [], engine: createJavaScriptRegexEngine() });
  if (!highlighter.getLoadedLanguages().includes(name)) highlighter.loadLanguageSync(grammar);
  return highlighter.getLanguage(name);
}
