const SMALLEST_TARGET = 512;
const MOST_INDEXES = 16;

/**
 * How many pages go into each Pagefind index, given the pages of each module. Several indexes bound Pagefind's memory
 * and the work after an edit; few keep a search quick. They end where modules end, so that a new command moves no
 * other page, and only a module of two indexes' worth is cut.
 */
export function planTextIndexes(modulePages: number[]): number[] {
  const total = modulePages.reduce((sum, pages) => sum + pages, 0);
  let target = SMALLEST_TARGET;
  while (target * MOST_INDEXES < total) target *= 2;
  const sizes: number[] = [];
  let open = 0;
  for (const pages of modulePages) {
    let left = pages;
    for (; left >= 2 * target; left -= target) {
      sizes.push(open + target);
      open = 0;
    }
    open += left;
    if (open >= target) {
      sizes.push(open);
      open = 0;
    }
  }
  // Pagefind weighs a word by how rare it is in its index, which a very small index cannot tell.
  if (open > 0) sizes.push(open + (open < target / 2 ? (sizes.pop() ?? 0) : 0));
  return sizes;
}
