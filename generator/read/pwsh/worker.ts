import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { AtlasError } from '../../core/model/problems.ts';
import { onExit } from '../../system/exit.ts';
import { byBestEffort, explained, patiently } from '../../system/file-errors.ts';
import { environmentFor, QUIET_ENVIRONMENT, SHORT_LIFE_ENVIRONMENT, scriptArguments, startFailure } from './launch.ts';

const START_SECONDS = 120;
const KEPT_OUTPUT = 2000;
const REMOVAL_PATIENCE_MS = 300;
// The path of a Unix socket may be about a hundred bytes long.
const LONGEST_TEMPORARY_FOLDER = 70;

export interface Message {
  type: string;
  [field: string]: unknown;
}

/** What a request left in the process, and cannot be undone. */
export interface Traces {
  assemblies: string[];
  definedTypes: boolean;
  runtimeFolder: string;
  home: string;
}

export interface Reply {
  error?: string;
  traces?: Traces;
  memory: number;
}

export interface WorkerRequest {
  kind: 'module' | 'core' | 'scripts' | 'script';
  fields: string[];
  /** How long it may go without a message. */
  seconds: number;
  onMessage(message: Message): void;
  onOutput?(line: string): void;
}

/** The process hung or ended during a request. */
export class WorkerLost extends Error {
  readonly hung: boolean;

  constructor(message: string, hung: boolean) {
    super(message);
    this.hung = hung;
  }
}

export interface Worker {
  /** One request at a time. Rejects with `WorkerLost`, or with `AtlasError` if PowerShell does not start. */
  run(request: WorkerRequest): Promise<Reply>;
  stop(): Promise<void>;
}

function openChannel(folder: string): { name: string; address: string } {
  if (process.platform === 'win32') return { name: basename(folder), address: `\\\\.\\pipe\\${basename(folder)}` };
  const path = join(folder, 'pipe');
  return { name: path, address: path };
}

function makeWorkerFolder(): string {
  const shortEnough = process.platform === 'win32' || Buffer.byteLength(tmpdir()) <= LONGEST_TEMPORARY_FOLDER;
  const parent = shortEnough ? tmpdir() : '/tmp';
  try {
    return mkdtempSync(join(parent, 'cmdlet-atlas-'));
  } catch (error) {
    throw explained(error, `The folder for temporary files, ${parent},`);
  }
}

/** Starts one pwsh that runs `inspector/worker.ps1`. */
export function startWorker(pwsh: string): Worker {
  const folder = makeWorkerFolder();
  const channel = openChannel(folder);
  const connection = Promise.withResolvers<Socket>();
  const server = createServer(connection.resolve).on('error', connection.reject).listen(channel.address);
  const child = execa(pwsh, [...scriptArguments('worker.ps1'), '-Pipe', channel.name], {
    cwd: folder,
    env: { ...QUIET_ENVIRONMENT, ...SHORT_LIFE_ENVIRONMENT, ...environmentFor(pwsh) },
    stdin: 'ignore',
    buffer: false,
    reject: false,
    killDescendants: true,
    killSignal: 'SIGKILL',
  });
  const exited = new Promise<string>((resolve) => {
    // Not the promise alone: that also waits for output streams, which a module's own child may hold open.
    child.nodeChildProcess.once('exit', (code, signal) => resolve(signal ? `signal ${signal}` : `exit code ${code}`));
    child.then((result) => resolve(result.code ?? `exit code ${result.exitCode}`));
  });
  // Windows keeps a folder while it is the current one of any process, such as a helper that a module left running.
  const removeFolder = (): void =>
    byBestEffort(() => patiently(() => rmSync(folder, { recursive: true, force: true }), REMOVAL_PATIENCE_MS));
  const forget = onExit(() => {
    child.kill();
    removeFolder();
  });

  let onOutput: WorkerRequest['onOutput'];
  let onMessage: (message: Message) => void = () => {};
  let lastOutput = '';
  let requests = 0;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk: string) => {
      lastOutput = (lastOutput + chunk).slice(-KEPT_OUTPUT);
      for (const line of stripVTControlCharacters(chunk).split(/\r?\n/)) if (line.trim()) onOutput?.(line);
    });
  }
  connection.promise.then(
    (socket) => {
      // A broken pipe shows as the exit of the process.
      createInterface({ input: socket.on('error', () => {}) })
        .on('error', () => {})
        .on('line', (line) => onMessage(parseMessage(line)));
    },
    () => {},
  );

  function until(type: string, seconds: number, listener?: (message: Message) => void): Promise<Message> {
    const { promise, resolve, reject } = Promise.withResolvers<Message>();
    let heard = 0;
    const timer = setTimeout(() => {
      // This process may have been busy; look at the pipe once more before blaming the other.
      const before = heard;
      setImmediate(() => heard === before && reject(new WorkerLost(`It made no progress for ${seconds} s.`, true)));
    }, seconds * 1000);
    onMessage = (message) => {
      heard++;
      timer.refresh();
      if (message.type === type) resolve(message);
      else listener?.(message);
    };
    // The delay lets the last words of the process arrive.
    exited.then((how) => setTimeout(() => reject(new WorkerLost(`It ended PowerShell (${how}).`, false)), 50));
    return promise.finally(() => clearTimeout(timer));
  }

  const ready = until('ready', START_SECONDS).catch(() => {
    throw new AtlasError(startFailure(pwsh, stripVTControlCharacters(lastOutput)));
  });
  // A worker that was started ahead of need may be stopped unused.
  ready.catch(() => {});

  return {
    async run(request) {
      await ready;
      // Dynamic parameters may look at the current folder, so each request gets an empty one.
      const workFolder = join(folder, String(++requests));
      mkdirSync(workFolder);
      onOutput = request.onOutput;
      const done = until('done', request.seconds, request.onMessage);
      const fields = [request.kind, workFolder, ...request.fields];
      (await connection.promise).write(`${fields.map((field) => Buffer.from(field).toString('base64')).join(' ')}\n`);
      return (await done) as Message & Reply;
    },
    async stop() {
      child.kill();
      await exited;
      child.stdout.destroy();
      child.stderr.destroy();
      server.close();
      connection.promise.then((socket) => socket.destroy()).catch(() => {});
      forget();
      removeFolder();
    },
  };
}

function parseMessage(line: string): Message {
  try {
    return JSON.parse(line);
  } catch {
    // The process died in the middle of a line, which its exit reports.
    return { type: 'broken' };
  }
}
