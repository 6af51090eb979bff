import { basename } from 'node:path';
import { processTree, readProc, sum, threadsOf, timesOf } from './process-tree.ts';

const SAMPLE_MS = 40;
const NODE = 'Node: other threads';
const UNSEEN = 'Ended between two samples';
const PROGRAMS: [RegExp, string][] = [
  [/^(pwsh|dotnet)/, 'PowerShell'],
  [/^pagefind/, 'Pagefind'],
  [/^(npm|sh$|bash$)/, 'npm and its shell'],
  [/^node$/, NODE],
];
// Node 24 names its threads. In an older one, all but the main thread count as other threads.
const THREADS: [RegExp, string][] = [
  [/^V8Worker/, "Node: V8's own threads"],
  [/^libuv/, "Node: libuv's file threads"],
  [/^worker/i, 'Node: render threads'],
];

const labelOf = (labels: [RegExp, string][], name: string): string | undefined =>
  labels.find(([pattern]) => pattern.test(name))?.[1];

interface Use {
  label: string;
  seconds: number;
}

/** A process as it was last seen. Its time includes that of its threads, also of those that have ended. */
interface SeenProcess extends Use {
  threads: Map<string, Use>;
}

function sample(id: number, seen: Map<number, SeenProcess>): void {
  const [program] = readProc(`${id}/cmdline`).split(/[\0 ]/);
  if (!program) return;
  const label = labelOf(PROGRAMS, basename(program)) ?? 'Other programs';
  // npm starts as `node`, and then changes its title.
  const threads = (label === NODE && seen.get(id)?.threads) || new Map<string, Use>();
  for (const thread of label === NODE ? threadsOf(id) : []) {
    const times = timesOf(`${id}/task/${thread}`);
    if (!times) continue;
    const threadLabel = Number(thread) === id ? 'Node: main thread' : (labelOf(THREADS, times.name) ?? NODE);
    threads.set(thread, { label: threadLabel, seconds: times.seconds });
  }
  const times = timesOf(id);
  if (times) seen.set(id, { label, seconds: times.seconds, threads });
}

/** The processor seconds of all that `work` starts, by program and by kind of thread. */
export async function processorSeconds(work: () => Promise<unknown>): Promise<Map<string, number>> {
  const before = timesOf('self');
  if (!before) throw new Error('Processor time is read from /proc, which only Linux has.');
  const seen = new Map<number, SeenProcess>();
  const sampler = setInterval(() => {
    for (const id of processTree(process.pid).slice(1)) sample(id, seen);
  }, SAMPLE_MS);
  await work().finally(() => clearInterval(sampler));

  const totals = new Map<string, number>();
  const add = ({ label, seconds }: Use): unknown => totals.set(label, (totals.get(label) ?? 0) + Math.max(0, seconds));
  for (const { label, seconds, threads } of seen.values()) {
    for (const thread of threads.values()) add(thread);
    add({ label, seconds: seconds - sum(threads.values().map((thread) => thread.seconds)) });
  }
  const kernelTotal = (timesOf('self')?.childSeconds ?? 0) - before.childSeconds;
  add({ label: UNSEEN, seconds: kernelTotal - sum(totals.values()) });
  return totals;
}

/** A Markdown table, with the largest use first. */
export function formatProcessorSeconds(command: string, totals: Map<string, number>): string {
  const uses: [string, number][] = [...[...totals].sort(([, a], [, b]) => b - a), ['All', sum(totals.values())]];
  const rows = uses.map(([label, seconds]) => `| ${label} | ${seconds.toFixed(2)} |`);
  return [`| ${command} | Processor seconds |`, '| --- | --- |', ...rows].join('\n');
}
