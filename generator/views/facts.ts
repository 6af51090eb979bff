import type { Sentence } from '../core/model/wording.ts';

/** A row of a definition list: a label, and one or more lines of text. */
export type Fact = [label: string, lines: Sentence[]];

/** A section that is a list of facts. */
export interface FactTable {
  id: string;
  text: string;
  note?: string;
  facts: Fact[];
}
