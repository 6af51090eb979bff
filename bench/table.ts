import type { Measurement } from './measure.ts';

const time = ({ seconds }: Measurement): string => `${seconds.toFixed(seconds < 1 ? 3 : 1)} s`;
const ratio = (result: Measurement, base?: Measurement): string =>
  base ? `${(result.seconds / base.seconds).toFixed(2)}×` : '';
const printCells = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

/** The Markdown table of times. Each row is printed as soon as it is measured. */
export class Table {
  readonly #against: string | undefined;
  #hasHeadings = false;

  constructor(against: string | undefined) {
    this.#against = against;
  }

  /** `base` is usually the floor. `other` is the same command in the checkout that `--against` names. */
  row(name: string, result: Measurement, base?: Measurement, other?: Measurement): void {
    if (!this.#hasHeadings) this.#printHeadings();
    const compared = this.#against ? [other ? time(other) : '', ratio(result, other)] : [];
    const memory = result.peakBytes ? `${(result.peakBytes / 1e9).toFixed(2)} GB` : '';
    printCells([name, time(result), ratio(result, base), ...compared, memory, result.stages.join(', ')]);
  }

  #printHeadings(): void {
    const compared = this.#against ? [`Time of ${this.#against}`, 'Ratio to it'] : [];
    const headings = ['Command', 'Time', 'Ratio', ...compared, 'Peak memory', 'Stages, in seconds'];
    printCells(headings);
    printCells(headings.map(() => '---'));
    this.#hasHeadings = true;
  }
}
