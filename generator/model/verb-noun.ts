/** A name without a hyphen is all noun. */
export function verbAndNoun(name: string): { verb: string; noun: string } {
  const hyphen = name.indexOf('-');
  return hyphen > 0 && hyphen < name.length - 1
    ? { verb: name.slice(0, hyphen), noun: name.slice(hyphen + 1) }
    : { verb: '', noun: name };
}
