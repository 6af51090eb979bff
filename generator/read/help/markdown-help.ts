import type { Nodes, RootContent } from 'mdast';
import type { Example, ExamplePart, HelpLink, TypeNote } from '../../core/model/help.ts';
import { fold } from '../../core/model/names.ts';
import { isWebUrl } from '../../core/model/urls.ts';
import { partsOfFence } from '../../core/prose/example-parts.ts';
import { parseHelpAddress } from '../../core/prose/help-links.ts';
import { walk, wordsOf } from '../../core/prose/markdown.ts';
import { type CommandHelp, emptyHelp, exampleTitle, joinParagraphs, withoutPlaceholders } from './command-help.ts';
import { cutAtHeadings, type MarkdownDocument } from './markdown-document.ts';
import { readParameters } from './markdown-parameters.ts';
import { textToMarkdown } from './text-to-markdown.ts';
import { typeNotesOf } from './type-text.ts';

const SECTION = /^(synopsis|syntax|aliases|description|examples?|parameters|inputs|outputs|notes|related links)$/i;

function partsOf(nodes: RootContent[], document: MarkdownDocument): ExamplePart[] {
  const parts: ExamplePart[] = [];
  let hasCode = false;
  for (const node of nodes) {
    if (node.type === 'code') {
      const lines = withoutPlaceholders(node.value).split('\n');
      const code = lines.map((line) => line.trimEnd()).join('\n');
      for (const part of partsOfFence(code, node.lang ?? '', hasCode ? 'output' : 'code')) parts.push(part);
      hasCode = true;
      continue;
    }
    const text = document.sourceOf([node]);
    const last = parts.at(-1);
    if (last?.kind === 'prose') last.text = joinParagraphs([last.text, text]);
    else if (text) parts.push({ kind: 'prose', text });
  }
  return parts;
}

const examplesOf = (nodes: RootContent[], document: MarkdownDocument): Example[] =>
  cutAtHeadings(nodes, (_, { depth }) => depth <= 3)
    .map((section) => ({ title: exampleTitle(section.title), parts: partsOf(section.nodes, document) }))
    .filter(({ parts }) => parts.length > 0);

const typesOf = (nodes: RootContent[], document: MarkdownDocument): TypeNote[] =>
  cutAtHeadings(nodes, (_, { depth }) => depth <= 3).flatMap(({ title, nodes: inside }) =>
    typeNotesOf(withoutPlaceholders(title).trim(), document.sourceOf(inside), textToMarkdown),
  );

function linksInParagraph(paragraph: Nodes & { children: Nodes[] }): HelpLink[] {
  return paragraph.children.flatMap((node): HelpLink[] => {
    const words = withoutPlaceholders(wordsOf(node)).trim();
    if (node.type !== 'link') {
      const lines = words.split('\n').filter((line) => /[\p{L}\p{N}]/u.test(line));
      return lines.map((line) => ({ target: line.trim(), label: '' }));
    }
    const target = isWebUrl(node.url) ? node.url : (parseHelpAddress(node.url)?.name ?? words);
    return target ? [{ target, label: words === target ? '' : words.replace(/:$/, '') }] : [];
  });
}

const linksOf = (nodes: RootContent[]): HelpLink[] =>
  nodes.flatMap((top) =>
    [...walk(top)].flatMap(([node]) =>
      node.type === 'paragraph' || node.type === 'heading' ? linksInParagraph(node) : [],
    ),
  );

/** A command's file in either layout of PlatyPS. Its syntax and aliases are passed over, since the code tells those. */
export function readMarkdownHelp(document: MarkdownDocument): CommandHelp {
  const sections = cutAtHeadings(document.nodes, (_, { depth }) => depth === 2).slice(1);
  if (!sections.some(({ title }) => SECTION.test(title)))
    throw new Error('it has none of the sections that PlatyPS writes');
  const under = (name: RegExp): RootContent[] =>
    sections.flatMap(({ title, nodes }) => (name.test(fold(title)) ? nodes : []));
  // A section of the author's own goes on with the description.
  const described = sections.flatMap(({ title, heading, nodes }) => {
    if (SECTION.test(title)) return fold(title) === 'description' ? nodes : [];
    return heading && document.sourceOf(nodes) ? [heading, ...nodes] : [];
  });
  return {
    ...emptyHelp('markdown'),
    synopsis: document.sourceOf(under(/^synopsis$/)),
    description: document.sourceOf(described),
    notes: document.sourceOf(under(/^notes$/)),
    parameters: readParameters(under(/^parameters$/), document),
    examples: examplesOf(under(/^examples?$/), document),
    inputs: typesOf(under(/^inputs$/), document),
    outputs: typesOf(under(/^outputs$/), document),
    links: linksOf(under(/^related links$/)),
  };
}

/** The description in a module's own page. The list of commands under it is left to the site. */
export function readModulePage(document: MarkdownDocument): string {
  const sections = cutAtHeadings(document.nodes, (_, { depth }) => depth === 2);
  return document.sourceOf(sections.find(({ title }) => fold(title) === 'description')?.nodes ?? []);
}
