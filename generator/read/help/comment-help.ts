import type { HelpLink } from '../../core/model/help.ts';
import { fold } from '../../core/model/names.ts';
import type { Warn } from '../../core/model/problems.ts';
import { isWebUrl } from '../../core/model/urls.ts';
import { splitExample } from '../../core/prose/example-parts.ts';
import type { RawDefinition } from '../pwsh/raw-facts.ts';
import { type CommandHelp, emptyHelp, exampleTitle, joinParagraphs } from './command-help.ts';
import { helpCandidates, parameterComments } from './comment-blocks.ts';
import { type HelpComment, readHelpComment, type Section, textOf } from './comment-sections.ts';
import type { SourceText } from './source-text.ts';
import { readTypeNotes } from './type-text.ts';

export interface CommentHelp {
  help: CommandHelp;
  /** From .EXTERNALHELP. */
  externalFile?: string;
  /** From .FORWARDHELPTARGETNAME; empty if only a category is given, which means the command of the same name. */
  forwardTo?: string;
}

const DISABLED_CODE = /^\s*(\[\w[\w.]*[([\]].*(\]|\$\w+.*)|\$\w+\s*(=.*)?,?|(end)?region\b.*)$/;

function linksOf(text: string): HelpLink[] {
  return text.split('\n').flatMap((written): HelpLink[] => {
    const line = written.trim().replace(/^[-*] /, '');
    const [, label = '', target = ''] = /^\[([^\]]+)\]\((\S+)\)$/.exec(line) ?? [];
    if (isWebUrl(target)) return [{ target, label }];
    return line ? [/\s/.test(line) ? { target: '', label: line } : { target: line, label: '' }] : [];
  });
}

function addParameter({ parameters }: CommandHelp, { argument, lines }: Section): void {
  // People also write `.PARAMETER -Name`, `.PARAMETER [string] $Name`, or the description on the same line.
  const [, name = '', rest = ''] = /^(?:\[\S*\]\s*)?[-$]?([^\s:]*):?\s*(?:- )?(.*)/.exec(argument) ?? [];
  if (parameters.has(fold(name))) return;
  const claim = { name, mandatory: [], position: [], pipeline: [] };
  parameters.set(fold(name), { description: [rest, textOf(lines)].filter(Boolean).join('\n'), claim });
}

function addSection(found: CommentHelp, section: Section): void {
  const { help } = found;
  const { keyword, argument, lines } = section;
  const text = [argument, textOf(lines)].filter(Boolean).join('\n');
  if (keyword === 'PARAMETER' && argument) addParameter(help, section);
  else if (keyword === 'SYNOPSIS') help.synopsis = joinParagraphs([help.synopsis, text]);
  else if (keyword === 'DESCRIPTION') help.description = joinParagraphs([help.description, text]);
  else if (keyword === 'EXAMPLE') {
    const hasTitle = argument !== '' && textOf(lines) !== '';
    const parts = splitExample(hasTitle ? textOf(lines) : text, 'example');
    if (parts.length > 0)
      help.examples.push({ title: hasTitle ? exampleTitle(argument).replace(/^\d+$/, '') : '', parts });
  } else if (keyword === 'INPUTS') help.inputs = help.inputs.concat(readTypeNotes(text));
  else if (keyword === 'OUTPUTS') help.outputs = help.outputs.concat(readTypeNotes(text));
  else if (keyword === 'LINK') for (const link of linksOf(text)) help.links.push(link);
  else if (keyword === 'EXTERNALHELP') found.externalFile = text.split('\n')[0]?.replace(/^(['"])(.*)\1$/, '$2');
  else if (keyword === 'FORWARDHELPTARGETNAME') found.forwardTo = text.split('\n')[0];
  else if (keyword === 'FORWARDHELPCATEGORY') found.forwardTo ??= '';
  else if (['COMPONENT', 'ROLE', 'FUNCTIONALITY'].includes(keyword)) help.keywords.push(text.replace(/\s+/g, ' '));
  else if (keyword !== 'REMOTEHELPRUNSPACE') help.notes = joinParagraphs([help.notes, text]);
}

function findHelpComment(definition: RawDefinition, source: SourceText): HelpComment | undefined {
  let faulty: HelpComment | undefined;
  for (const lines of helpCandidates(definition, source)) {
    const comment = readHelpComment(lines);
    if (comment && !comment.fault) return comment;
    faulty ??= comment;
  }
  return faulty;
}

/** What the comments in and around a function or script say. `name` is for warnings. */
export function readCommentHelp(name: string, definition: RawDefinition, source: SourceText, warn: Warn): CommentHelp {
  const found: CommentHelp = { help: emptyHelp('comment') };
  const comment = findHelpComment(definition, source);
  if (comment?.fault) {
    warn(`Get-Help ignores the help of ${name} because of ${comment.fault}. Its text is kept; correct the comment.`);
  }
  for (const section of comment?.sections ?? []) addSection(found, section);
  found.help.keywords = found.help.keywords.filter(Boolean);

  const { parameters } = found.help;
  // Without a help comment, Get-Help shows none of these, so their author may not have meant each as help.
  for (const [parameter, lines] of parameterComments(definition, source, comment !== undefined)) {
    const known = parameters.get(fold(parameter));
    const description = textOf(comment ? lines : lines.filter((line) => !DISABLED_CODE.test(line)));
    if (description && !known?.description) parameters.set(fold(parameter), { ...known, description });
  }
  return found;
}
