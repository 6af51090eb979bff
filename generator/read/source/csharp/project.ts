import { basename, dirname, extname, join, relative, sep } from 'node:path';
import { fold, sameName } from '../../../core/model/names.ts';
import { wildcardMatcher } from '../../../core/model/wildcard.ts';
import { isOwnOutput } from '../../../system/file-tree.ts';
import { isInside } from '../../../system/paths.ts';
import type { SourceTree } from '../source-tree.ts';
import { Evaluation } from './evaluation.ts';
import { UNKNOWN } from './expressions.ts';
import { newestFramework, symbolsOf } from './frameworks.ts';
import type { Gap } from './gaps.ts';
import type { ProjectElement } from './project-xml.ts';

/** What the compiler would be given for a .csproj file. Paths are absolute. */
export interface Project {
  file: string;
  assemblyName: string;
  sources: string[];
  /** The symbols for `#if`. */
  symbols: string[];
  /** What follows `global using`, such as `System.IO` or `static System.Math`. */
  usings: string[];
  /** The .csproj files of the projects that this project uses, each with the element that names it. */
  references: { file: string; element: ProjectElement }[];
  /** The assemblies in the repository that it uses. */
  libraries: string[];
  gaps: Gap[];
}

const IMPLICIT_USINGS = ['', '.Collections.Generic', '.IO', '.Linq', '.Net.Http', '.Threading', '.Threading.Tasks'].map(
  (ending) => `System${ending}`,
);
const SYMBOL = /^[\p{L}_][\p{L}\d_]*$/u;

const isOn = (value: string): boolean => /^(true|enable)$/i.test(value);
const isOff = (value = ''): boolean => sameName(value, 'false');

/** Metadata may be an attribute or a child element. */
const metadataOf = ({ attributes, children }: ProjectElement, name: string): string | undefined =>
  attributes[name] ?? children.find((child) => child.name === name)?.text.trim();

/** Matches absolute paths to an absolute pattern, in which `**` stands for any folders. Letter case is ignored. */
function globMatcher(pattern: string): (path: string) => boolean {
  if (!/[*?]/.test(pattern)) return (path) => sameName(path, pattern);
  const parts = pattern.split(sep).map((part) => (part === '**' ? undefined : wildcardMatcher(part)));
  return (path) => {
    const names = path.split(sep);
    // Each number is how many of the names the parts so far can have matched.
    let counts = [0];
    for (const matches of parts) {
      const [fewest] = counts;
      if (fewest === undefined) return false;
      counts = matches
        ? counts.filter((count) => count < names.length && matches(names[count] as string)).map((count) => count + 1)
        : Array.from({ length: names.length - fewest + 1 }, (_, more) => fewest + more);
    }
    return counts.includes(names.length);
  };
}

function filesMatching(pattern: string, tree: SourceTree): string[] {
  const wildcard = pattern.search(/[*?]/);
  if (wildcard < 0) return tree.find(pattern).filter((path) => !tree.isFolder(path));
  const matches = globMatcher(pattern);
  return tree
    .find(pattern.slice(0, pattern.lastIndexOf(sep, wildcard)))
    .flatMap((folder) => tree.below(folder, () => true))
    .filter(({ path, isFolder }) => !isFolder && matches(path))
    .map(({ path }) => path);
}

/** The files that the SDK compiles unasked: all C# in the project's folder, except what a build wrote. */
function defaultSources(folder: string, evaluation: Evaluation, tree: SourceTree): string[] {
  const switches = ['EnableDefaultItems', 'EnableDefaultCompileItems'];
  if (!evaluation.usesSdk || switches.some((name) => isOff(evaluation.property(name)))) return [];
  const excluded = evaluation
    .property('DefaultItemExcludes')
    .split(';')
    .map((pattern) => globMatcher(evaluation.pathOf(pattern.trim())));
  return tree
    .below(folder, (path) => !/^(bin|obj)$/i.test(relative(folder, path)) && !isOwnOutput(path))
    .filter(({ path, isFolder }) => !isFolder && /\.cs$/i.test(path) && !excluded.some((matches) => matches(path)))
    .map(({ path }) => path);
}

function frameworkIn(evaluation: Evaluation): string | undefined {
  const monikers = evaluation.property('TargetFramework') || evaluation.property('TargetFrameworks');
  return newestFramework(monikers.split(';').map((moniker) => moniker.trim()));
}

function evaluate(file: string, tree: SourceTree): Evaluation {
  const first = new Evaluation(file, tree);
  const framework = frameworkIn(first);
  return framework ? new Evaluation(file, tree, framework) : first;
}

function nameIn(evaluation: Evaluation, file: string): string {
  const name = evaluation.property('AssemblyName');
  return name && !name.includes(UNKNOWN) ? name : basename(file, extname(file));
}

/** What a project builds. One that cannot be read has the name of its file. Only an SDK's project has a `framework`. */
export function targetOf(file: string, tree: SourceTree): { assemblyName: string; framework?: string } {
  try {
    const evaluation = new Evaluation(file, tree);
    return { assemblyName: nameIn(evaluation, file), framework: frameworkIn(evaluation) };
  } catch {
    return { assemblyName: basename(file, extname(file)) };
  }
}

export const assemblyNameOf = (file: string, tree: SourceTree): string => targetOf(file, tree).assemblyName;

/** Reads a project without MSBuild. Throws if its own file cannot be read; the message is a clause about that file. */
export function readProject(file: string, tree: SourceTree): Project {
  const evaluation = evaluate(file, tree);
  const folder = dirname(file);
  const sources = new Set(defaultSources(folder, evaluation, tree));
  const usings = new Set(isOn(evaluation.property('ImplicitUsings')) ? IMPLICIT_USINGS : []);
  const references: Project['references'] = [];
  const libraries: string[] = [];

  const pathsIn = (item: ProjectElement, list?: string): string[] =>
    evaluation.listOf(item, list).map((written) => evaluation.pathOf(written));
  function included(item: ProjectElement): string[] {
    const excluded = pathsIn(item, item.attributes.exclude).map(globMatcher);
    return pathsIn(item, item.attributes.include).flatMap((pattern) => {
      const files = filesMatching(pattern, tree);
      const isAbsent = files.length === 0 && (!/[*?]/.test(pattern) || !isInside(tree.root, pattern));
      if (isAbsent) evaluation.report('project', `${basename(pattern)}, which is not in the repository`, item);
      return files.filter((path) => !excluded.some((matches) => matches(path)));
    });
  }

  for (const item of evaluation.items()) {
    const { include, remove } = item.attributes;
    if (item.name === 'compile') {
      for (const path of included(item)) sources.add(path);
      for (const matches of pathsIn(item, remove).map(globMatcher)) {
        for (const path of sources) if (matches(path)) sources.delete(path);
      }
    } else if (item.name === 'using') {
      const alias = metadataOf(item, 'alias');
      const keyword = isOn(metadataOf(item, 'static') ?? '') ? 'static ' : '';
      for (const name of evaluation.listOf(item, include)) usings.add(alias ? `${alias} = ${name}` : keyword + name);
      for (const name of evaluation.listOf(item, remove)) usings.delete(name);
    } else if (item.name === 'projectreference' && fold(metadataOf(item, 'outputitemtype') ?? '') === 'analyzer') {
      evaluation.report('generator', (include ?? '').replace(/.*[\\/]/, ''), item);
    } else if (item.name === 'projectreference' && !isOff(metadataOf(item, 'referenceoutputassembly'))) {
      const projects = included(item).filter((path) => /\.csproj$/i.test(path));
      references.push(...projects.map((path) => ({ file: path, element: item })));
    } else if (item.name === 'reference') {
      const paths = pathsIn(item, metadataOf(item, 'hintpath') ?? include).filter((path) => /\.dll$/i.test(path));
      libraries.push(...paths.flatMap((path) => filesMatching(path, tree)));
    }
  }
  const defined = evaluation.property('DefineConstants').split(/[;,\s]+/);
  const implied = evaluation.usesSdk ? ['RELEASE', ...symbolsOf(evaluation.property('TargetFramework'))] : [];
  return {
    file,
    assemblyName: nameIn(evaluation, file),
    sources: [...sources],
    symbols: [...defined.filter((symbol) => SYMBOL.test(symbol)), ...implied],
    usings: [...usings],
    references,
    libraries,
    gaps: evaluation.gaps,
  };
}

/** Where a build would put the assembly, if it wrote into the project's folder. Help files are looked for there. */
export const assemblyPathOf = ({ file, assemblyName }: Project): string => join(dirname(file), `${assemblyName}.dll`);
