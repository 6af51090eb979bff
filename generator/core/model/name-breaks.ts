/** The places between the words of a name: `Get-Child|Item`, `about_|Scopes`, `Az.|Storage`, `Get-VM|Host`. */
const BETWEEN_WORDS = /(?<=\p{Ll}|\p{N})(?=\p{Lu})|(?<=\p{Lu}{2})(?=\p{Lu}\p{Ll})|(?<=\w[._])(?=\p{L})/u;

/** A name of up to this length fits on a line of every list and heading. */
export const LONGEST_UNBROKEN = 20;

/** The pieces between which a line may break, so that a long name never breaks within a word. */
export const wordsOfName = (name: string): string[] => name.split(BETWEEN_WORDS);
