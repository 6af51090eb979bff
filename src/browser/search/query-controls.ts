import { compareNames, sameName } from '../../../generator/core/model/names.ts';
import type { SearchIndex } from '../../../generator/core/query/search-index.ts';
import { formatTerms, parseTerms, type Term } from '../../../generator/core/query/terms.ts';

// Each drop-down list is named after its filter. The query text is the only state: the lists edit the query, and show
// its terms.

export function offerTypes(choice: HTMLSelectElement, { traits }: SearchIndex): void {
  for (const type of [...new Set(traits.distinct.map(({ type }) => type))].sort(compareNames)) {
    choice.add(new Option(type, type));
  }
}

export function withChoice(query: string, { name: filter, value }: HTMLSelectElement): string {
  const others = parseTerms(query).filter((term) => term.filter !== filter);
  return formatTerms(value ? [...others, { filter, value }] : others);
}

export function showChoices(form: HTMLFormElement, terms: Term[]): void {
  for (const choice of form.querySelectorAll('select')) {
    const value = terms.find(({ filter }) => filter === choice.name)?.value ?? '';
    if (sameName(choice.value, value)) continue;
    choice.querySelector('.search-typed')?.remove();
    const offered = [...choice.options].find((option) => sameName(option.value, value));
    // A value that the list does not offer, such as a wildcard pattern, gets a temporary option.
    const option =
      offered ?? choice.appendChild(Object.assign(new Option(value, value), { className: 'search-typed' }));
    option.selected = true;
  }
}
