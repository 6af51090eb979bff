import type { ColumnKey } from '../../generator/core/binding/parameter-table.ts';

/** The columns whose cells depend on the set. */
export const SET_COLUMNS = ['position', 'mandatory', 'byValue', 'byPropertyName'] as const satisfies ColumnKey[];

/** The number of a row of the printed table, with its `SET_COLUMNS` where they differ from the printed ones. */
export type RowData = number | [row: number, ...cells: string[]];

/** A set's label and rows. The first is that of all sets, and has no label. */
export type SetData = [label: string, rows: RowData[]];

/** What the table's script needs beyond the table itself. It is in every page, so it is terse. */
export interface TableData {
  /** Each provider's name, and which of `views` is its own. */
  providers: [name: string, view: number][];
  views: SetData[][];
  common: [name: string, type: string, aliases: string, shortestLength: number][];
}
