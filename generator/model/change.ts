export type Severity = 'breaking' | 'notice' | 'compatible';

/** One difference between two snapshots. */
export interface Change {
  severity: Severity;
  rule: string;
  module: string;
  /** Empty when the change is to the module as a whole. */
  command: string;
  parameter?: string;
  message: string;
}
