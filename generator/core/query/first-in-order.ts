/**
 * The first `limit` items, as a stable sort would give them. It avoids a full sort, since a query can match every
 * page.
 */
export function firstInOrder<Item>(items: Item[], limit: number, compare: (a: Item, b: Item) => number): Item[] {
  if (limit * limit >= items.length) return items.toSorted(compare).slice(0, limit);
  const best: Item[] = [];
  for (const item of items) {
    let at = best.length;
    while (at > 0 && compare(item, best[at - 1] as Item) < 0) at--;
    if (at < limit) best.splice(at, 0, item);
    if (best.length > limit) best.pop();
  }
  return best;
}
