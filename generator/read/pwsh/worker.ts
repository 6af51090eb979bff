import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { AtlasError } from '../../core/model/problems.ts';
import { onExit } from '../../system/exit.ts';
import { explainFileError, ignoringErrors, withRetries } from '../../system/file-errors.ts';
import { environmentFor, QUIET_ENVIRONMENT, SHORT_LIFE_ENVIRONMENT, scriptArguments, startFailure } from './launch.ts';

const START_SECONDS = 120;
const MAX_OUTPUT_LENGTH = 2000;
const LAST_MESSAGES_DELAY_MS = 50;
const REMOVAL_RETRY_MS = 300;
// The path of a Unix socket may be about a hundred bytes long.
const MAX_TEMPORARY_FOLDER_BYTES = 70;

export interface Message {
  type: string;
  [field: string]: unknown;
}

/** The changes that a request made to the process, and that cannot be undone. */
export interface ProcessChanges {
  assemblies: string[];
  definedTypes: boolean;
  runtimeFolder: string;
  home: string;
}

export interface Reply {
  error?: string;
  /** Absent after one of the inspector's own scripts, which loads no module. */
  sideEffects?: ProcessChanges;
  memory: number;
}

export interface WorkerRequest {
  kind: 'module' | 'core' | 'scripts' | 'script';
  fields: string[];
  /** How long the request may go without a message. */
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

/** The pipe's `name` for PowerShell, and its `address` for Node. */
function pipeIn(folder: string): { name: string; address: string } {
  if (process.platform === 'win32') return { name: basename(folder), address: `\\\\.\\pipe\\${basename(folder)}` };
  const path = join(folder, 'pipe');
  return { name: path, address: path };
}

function makeWorkerFolder(): string {
  const shortEnough = process.platform === 'win32' || Buffer.byteLength(tmpdir()) <= MAX_TEMPORARY_FOLDER_BYTES;
  const parent = shortEnough ? tmpdir() : '/tmp';
  try {
    return mkdtempSync(join(parent, 'cmdlet-atlas-'));
  } catch (error) {
    throw explainFileError(error, `The folder for temporary files, ${parent},`);
  }
}

/** Starts one pwsh that runs `inspector/worker.ps1`. */
export function startWorker(pwsh: string): Worker {
  const folder = makeWorkerFolder();
  const pipe = pipeIn(folder);
  const connection = Promise.withResolvers<Socket>();
  const server = createServer(connection.resolve).on('error', connection.reject).listen(pipe.address);
  const child = execa(pwsh, [...scriptArguments('worker.ps1'), '-Pipe', pipe.name], {
    cwd: folder,
    env: { ...QUIET_ENVIRONMENT, ...SHORT_LIFE_ENVIRONMENT, ...environmentFor(pwsh) },
    stdin: 'ignore',
    buffer: false,
    reject: false,
    killDescendants: true,
    killSignal: 'SIGKILL',
  });
  const exited = new Promise<string>((resolve) => {
    // execa's promise also waits for the output streams, which a process that a module started may hold open.
    child.nodeChildProcess.once('exit', (code, signal) => resolve(signal ? `signal ${signal}` : `exit code ${code}`));
    child.then((result) => resolve(result.code ?? `exit code ${result.exitCode}`));
  });
  // Windows cannot remove the working folder of a running process, such as one that a module left behind.
  const removeFolder = (): void =>
    ignoringErrors(() => withRetries(() => rmSync(folder, { recursive: true, force: true }), REMOVAL_RETRY_MS));
  const cancelExitHandler = onExit(() => {
    child.kill();
    removeFolder();
  });

  let onOutput: WorkerRequest['onOutput'];
  let onMessage: (message: Message) => void = () => {};
  let lastOutput = '';
  let requestCount = 0;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk: string) => {
      lastOutput = (lastOutput + chunk).slice(-MAX_OUTPUT_LENGTH);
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

  function waitForMessage(type: string, seconds: number, listener?: (message: Message) => void): Promise<Message> {
    const { promise, resolve, reject } = Promise.withResolvers<Message>();
    let messageCount = 0;
    const timer = setTimeout(() => {
      // Node itself may have been busy, so let it read the pipe once more before calling the worker hung.
      const countAtTimeout = messageCount;
      setImmediate(() => {
        if (messageCount === countAtTimeout) reject(new WorkerLost(`It made no progress for ${seconds} s.`, true));
      });
    }, seconds * 1000);
    onMessage = (message) => {
      messageCount++;
      timer.refresh();
      if (message.type === type) resolve(message);
      else listener?.(message);
    };
    // The delay lets the process's last messages arrive.
    exited.then((cause) =>
      setTimeout(() => reject(new WorkerLost(`It ended PowerShell (${cause}).`, false)), LAST_MESSAGES_DELAY_MS),
    );
    return promise.finally(() => clearTimeout(timer));
  }

  const ready = waitForMessage('ready', START_SECONDS).catch(() => {
    throw new AtlasError(startFailure(pwsh, stripVTControlCharacters(lastOutput)));
  });
  // A worker that was started ahead of need may be stopped unused.
  ready.catch(() => {});

  return {
    async run(request) {
      await ready;
      // Dynamic parameters may look at the current folder, so each request gets an empty one.
      requestCount++;
      const workFolder = join(folder, String(requestCount));
      mkdirSync(workFolder);
      onOutput = request.onOutput;
      const done = waitForMessage('done', request.seconds, request.onMessage);
      const fields = [request.kind, workFolder, ...request.fields];
      const encoded = fields.map((field) => Buffer.from(field).toString('base64'));
      const socket = await connection.promise;
      socket.write(`${encoded.join(' ')}\n`);
      return (await done) as Message & Reply;
    },
    async stop() {
      child.kill();
      await exited;
      child.stdout.destroy();
      child.stderr.destroy();
      server.close();
      connection.promise.then((socket) => socket.destroy()).catch(() => {});
      cancelExitHandler();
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
