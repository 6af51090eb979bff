import { findSnapshot } from '../../../content/snapshot-file.ts';
import { declaredOutputsOf } from '../../../core/binding/pipeline-facts.ts';
import { isCatchAll, itemType } from '../../../core/binding/pipeline-types.ts';
import { typeDocsUrl } from '../../../core/model/dotnet-docs.ts';
import type { CommandEntry } from '../../../core/model/entry.ts';
import { fold } from '../../../core/model/names.ts';
import type { Warn } from '../../../core/model/problems.ts';
import { AtlasError, messageOf } from '../../../core/model/problems.ts';
import type { ModuleOutcome } from '../../../core/model/snapshot.ts';
import type { SharedShape, TypeEntry } from '../../../core/model/type-entry.ts';
import { mergeShapes, shapeOf, typeEntrySchema } from '../../../core/model/type-entry.ts';
import { commentsInSource } from '../../help/csharp/xml-comments.ts';
import type { RawModule } from '../../pwsh/raw-facts.ts';
import { addInheritedMembers, classDraft, compositeDraft, literalMembers } from '../../types/classes.ts';
import { mofDrafts } from '../../types/mof.ts';
import { addPipelineFacts } from '../../types/pipeline-facts.ts';
import { createXmlCommentReader, reflectedDraft } from '../../types/reflected.ts';
import type { RunInInspector, ShippedTypes } from '../../types/shipped-types.ts';
import { TypeDataIndex } from '../../types/type-data.ts';
import type { TypeDraft } from '../../types/type-draft.ts';
import { addMembers, draftOf } from '../../types/type-draft.ts';
import { TypeSources } from '../../types/type-sources.ts';
import { createAnonymiser, publishableCause } from '../privacy/anonymity.ts';
import type { Target } from '../selection/selection.ts';

export interface ModuleTypes {
  /** The types that the module defines. */
  types: TypeEntry[];
  /** The members of other types that the module's commands output, or take from the pipeline. */
  shapes: SharedShape[];
}

export interface TypesContext {
  target: Target;
  /** PowerShell's folder. */
  home: string;
  shipped: ShippedTypes;
  ask: RunInInspector;
  warn: Warn;
}

/** Whether a name can be a PSTypeName that a module gives its own objects, such as `Shop.Order`. */
const isCustomTypeName = (name: string): boolean =>
  /^[\p{L}_][^\s[\],]*$/u.test(name) &&
  !isCatchAll(name) &&
  !typeDocsUrl(name.replace(/#.*/, '')) &&
  !/^Deserialized\./i.test(name);

/** The names in [OutputType()] and [PSTypeName()] that PowerShell did not resolve to a .NET type. */
const unresolvedTypeNamesOf = ({ outputTypes, parameters }: CommandEntry): string[] => [
  ...outputTypes.flatMap(({ type, fullType }) => (fullType ? [] : itemType(type))),
  ...parameters.flatMap(({ psTypeName }) => (psTypeName ? itemType(psTypeName) : [])),
];

/** The types that a command outputs, or takes from the pipeline by value. */
const pipedTypeNamesOf = (command: CommandEntry): string[] => [
  ...declaredOutputsOf(command).map(({ type }) => type.replace(/#.*/, '')),
  ...command.parameters.flatMap(({ sets, type, fullType }) =>
    sets.some(({ byValue }) => byValue) ? itemType(fullType || type) : [],
  ),
];

/** Collects types from classes, DSC schemas, assemblies, .ps1xml files and `PSTypeName` keys, in that order of precedence. */
async function gatherTypes(raw: RawModule, commands: CommandEntry[], context: TypesContext): Promise<ModuleTypes> {
  const { target, ask, warn } = context;
  // A module that is part of PowerShell has no types of its own.
  const roots = (target.kind === 'scripts' ? target.folders : [raw.manifest.base]).filter(
    (root) => root && root !== context.home,
  );
  const sources = new TypeSources(raw, roots, warn);

  const own = new Map<string, TypeDraft>();
  const others = new Map<string, TypeDraft>();
  const findDraft = (name: string): TypeDraft | undefined => own.get(fold(name)) ?? others.get(fold(name));
  /** Adds a draft unless a type of its name is registered already. Returns the registered draft. */
  function register(draft: TypeDraft, drafts = own): TypeDraft {
    const existing = findDraft(draft.name);
    if (existing) return existing;
    drafts.set(fold(draft.name), draft);
    return draft;
  }

  const declarations = await sources.declarations(ask);
  const classes = declarations.flatMap(({ classes: declared, code, file }) =>
    declared.map((declaration) => register(classDraft(declaration, code, file))),
  );
  for (const { text, file } of sources.schemas()) {
    for (const draft of mofDrafts(text, file)) register(draft);
  }
  for (const { configuration, code, file } of await sources.composites(ask)) {
    register(compositeDraft(configuration, code, file));
  }
  const commentsOfAssembly = createXmlCommentReader(warn);
  for (const type of raw.brought?.reflected ?? []) {
    const isOwn = roots.length > 0 && sources.isOwn(type.file ?? '') && !type.name.includes('[');
    register(
      reflectedDraft(type, isOwn ? ((await commentsOfAssembly(type.file)) ?? commentsInSource(raw)) : undefined),
      isOwn ? own : others,
    );
  }

  const data = await sources.typeData();
  // The hashtables in the code that have a `PSTypeName` key.
  const literals = declarations.flatMap(({ literals: declared, code, file }) =>
    declared.map((literal) => ({ literal, code, file })),
  );
  const customNames = [
    ...commands.flatMap(unresolvedTypeNamesOf),
    ...literals.map(({ literal }) => literal.name),
  ].filter(isCustomTypeName);
  const inTypeData = data.own.flatMap(({ added, views }) => [
    ...added.map(({ name }) => name),
    ...views.flatMap(({ names }) => names),
  ]);
  const piped = commands.flatMap(pipedTypeNamesOf);

  const bases = classes.flatMap(({ baseTypes }) => baseTypes);
  const shipped = await context.shipped.describe(
    [...piped, ...customNames, ...inTypeData, ...bases].filter((name) => !findDraft(name)),
    ask,
  );
  const isUndefined = (name: string): boolean => roots.length > 0 && !findDraft(name) && !shipped.has(fold(name));
  // A compiled module has format views for many internal types, so only the types in its pipelines count.
  const isCompiled = commands.some(({ kind }) => kind === 'cmdlet');
  const pipedNames = new Set(piped.map(fold));
  const publicInTypeData = inTypeData.filter(
    (name) => isCustomTypeName(name) && (!isCompiled || pipedNames.has(fold(name))),
  );
  for (const name of [...customNames, ...publicInTypeData]) {
    if (isUndefined(name)) register(draftOf({ name, form: 'named' }));
  }
  for (const { literal, code, file } of literals) {
    const draft = own.get(fold(literal.name));
    if (draft?.form !== 'named') continue;
    draft.source ??= { file, line: literal.line };
    addMembers(draft, literalMembers(literal, code));
  }
  addInheritedMembers(classes, (name) => findDraft(name) ?? withoutMethods(shipped.get(fold(name))));
  for (const draft of own.values()) {
    if (draft.form === 'resource') sources.addHelpTo(draft);
  }

  const index = new TypeDataIndex([...data.own, ...data.others]);
  const module = raw.manifest.name;
  const shared = [...pipedNames].flatMap((name) => others.get(name) ?? shipped.get(name) ?? []);
  const shapes = [...new Map(shared.map((draft) => [draft.name, draft])).values()].filter(
    ({ form }) => form !== 'enum',
  );
  return {
    types: [...own.values()].map((draft) => typeEntrySchema.parse({ ...index.extend(draft), module })),
    shapes: shapes.map((draft) => ({ ...shapeOf(index.extend(draft)), modules: [module] })),
  };
}

/** Drops the methods of a type that ships with PowerShell: only their names are known, not their signatures. */
const withoutMethods = (draft: TypeDraft | undefined): TypeDraft | undefined =>
  draft && { ...draft, members: draft.members.filter(({ kind }) => kind !== 'method') };

/**
 * Reads a module's types, after help has been added to `commands`. A failure is a warning, and costs only the types.
 */
export async function readTypes(raw: RawModule, commands: CommandEntry[], context: TypesContext): Promise<ModuleTypes> {
  addPipelineFacts(commands, raw);
  try {
    return await gatherTypes(raw, commands, context);
  } catch (error) {
    if (error instanceof AtlasError) throw error;
    context.warn(
      `Its types could not be read, and are left out: ${publishableCause(messageOf(error), createAnonymiser(context.target.folders))}`,
    );
    return { types: [], shapes: [] };
  }
}

/** The shared types of a whole snapshot. A stale module keeps the types that the last snapshot in `content` gave it. */
export function sharedShapes(
  results: ({ shapes: SharedShape[] } | object | undefined)[],
  outcomes: ModuleOutcome[],
  content: string,
): SharedShape[] | undefined {
  const stale = outcomes.filter(({ status }) => status === 'stale').map(({ name }) => name);
  const kept = (stale.length > 0 ? (findSnapshot(content)?.types ?? []) : []).flatMap((shape) => {
    const modules = shape.modules.filter((name) => stale.includes(name));
    return modules.length > 0 ? { ...shape, modules } : [];
  });
  return mergeShapes([...results.flatMap((result) => (result && 'shapes' in result ? result.shapes : [])), ...kept]);
}
