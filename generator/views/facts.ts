import type { Sentence } from '../core/model/wording.ts';

/** A label, and a line or more about it. */
export type Fact = [label: string, lines: Sentence[]];

/** A section that is a list of facts. */
export interface FactTable {
  id: string;
  text: string;
  note?: string;
  facts: Fact[];
}
