import { fold } from '../../core/model/names.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import type { Doubt, DoubtKind } from './doubts.ts';
import type { Evidence } from './evidence.ts';
import { exportedNames, kindOfExportList } from './export-lists.ts';
import type { PublicFunction } from './strategies.ts';
import { isKnown, stringsOf } from './values.ts';

// Decides which of the loader's doubts bear on what a module exports.

/**
 * Leaves out the functions that exist only under an undecided condition, unless an export list names them, a folder
 * calls them public, or the module has no others. Each such condition becomes a doubt.
 */
export function withoutUncertainFunctions(selected: PublicFunction[], evidence: Evidence): PublicFunction[] {
  const { functionsToExport, loaded, layout, loader } = evidence;
  const named = new Set([...functionsToExport.names, ...exportedNames(loaded.exports?.functions)].map(fold));
  const isCertain = ({ name, condition }: PublicFunction): boolean => !condition || named.has(fold(name));
  for (const definition of selected) {
    if (definition.condition && !isCertain(definition))
      loader.state.doubts.add('undecided-definition', definition.condition);
  }
  const isIn = ({ outline }: PublicFunction, ...kinds: string[]): boolean =>
    kinds.includes(layout.locationOf(outline.file));
  const kept = selected.filter((definition) => isCertain(definition) || isIn(definition, 'public', 'commands'));
  return kept.length > 0 ? kept : selected.filter((definition) => !isIn(definition, 'private'));
}

export function relevantDoubts(evidence: Evidence, published: PublicFunction[]): Doubt[] {
  const { manifest, functionsToExport, loaded, loadOutcome, loader, buildReplacesExportLists } = evidence;
  // The build joins the files and writes the exports, so the code that loads them in a checkout does not count.
  if (buildReplacesExportLists) return [];
  const publishedNames = new Set(published.map(({ name }) => fold(name)));
  const areAllFound = (names: string[]): boolean =>
    names.map(fold).every((key) => publishedNames.has(key) || loaded.functions.has(key) || loaded.aliases.has(key));

  const { exports } = loaded;
  const manifestDecides = functionsToExport.kind === 'names' && areAllFound(functionsToExport.names);
  const exportedByCode = stringsOf(exports?.functions);
  const codeDecides =
    exports?.isLiteral === true &&
    isKnown(exports.functions) &&
    exportedByCode.length > 0 &&
    !exportedByCode.some(hasWildcards) &&
    areAllFound(exportedByCode);
  const mayMissFunctions = !manifestDecides && !codeDecides;

  const aliasList = manifest?.get('aliasestoexport');
  const manifestDecidesAliases =
    ['names', 'placeholder'].includes(kindOfExportList(aliasList)) && areAllFound(exportedNames(aliasList));

  const isRelevant: Record<DoubtKind, boolean> = {
    'unknown-code': mayMissFunctions,
    'missing-file': mayMissFunctions && loadOutcome !== 'unbuilt',
    'too-complex': mayMissFunctions,
    'unknown-function': mayMissFunctions,
    'unknown-global': true,
    'unknown-alias': !manifestDecidesAliases && exports?.aliases.length !== 0,
    'unknown-exports': !manifestDecides,
    'undecided-exports': true,
    'undecided-definition': true,
  };
  return loader.state.doubts.all.filter(({ kind }) => isRelevant[kind]);
}
