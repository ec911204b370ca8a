// Starts nats-server and the services as child processes, and reads their addresses from their logs.
import { type ChildProcess, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';

const CLI = join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist/cli/main.js');
const LINES_KEPT = 500;

export interface ChildOptions {
  env?: NodeJS.ProcessEnv;
  onLine?: (line: string) => void;
}

export class Child {
  /** The latest lines of its standard error. */
  readonly lines: string[] = [];
  /** Resolves to its exit status, or to null if a signal ended it or it never ran. */
  readonly ended: Promise<number | null>;
  private readonly process: ChildProcess;
  private readonly waiters = new Set<() => void>();
  private over = false;

  constructor(
    readonly name: string,
    command: string,
    args: string[],
    { env, onLine }: ChildOptions,
  ) {
    // A service ends when this channel closes, and so cannot outlive a parent that is killed.
    const channel = command === process.execPath ? (['ipc'] as const) : [];
    this.process = spawn(command, args, { env, stdio: ['ignore', 'ignore', 'pipe', ...channel] });
    const hear = (line: string): void => {
      if (this.lines.push(line) > LINES_KEPT) this.lines.shift();
      onLine?.(line);
      for (const check of this.waiters) check();
    };
    if (this.process.stderr) createInterface(this.process.stderr).on('line', hear);
    this.process.on('error', ({ message }) => hear(message));
    this.ended = new Promise((resolve) => {
      this.process.on('close', (status) => {
        this.over = true;
        for (const check of this.waiters) check();
        resolve(status !== null && status >= 0 ? status : null);
      });
    });
  }

  /** Resolves to the pattern's first group, once a line matches. */
  logged(pattern: RegExp): Promise<string> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        const match = this.lines.map((line) => pattern.exec(line)).find(Boolean);
        if (match) resolve(match[1]);
        else if (this.over) reject(new Error(`${this.name} ended: ${this.lines.at(-1) ?? 'it said nothing'}`));
        else return;
        this.waiters.delete(check);
      };
      this.waiters.add(check);
      check();
    });
  }

  /** Where a service says it is `listening`, or `serving metrics`. */
  address(doing = 'listening'): Promise<string> {
    return this.logged(new RegExp(`"address":"([^"]+)","msg":"${doing}"`));
  }

  signal(name: NodeJS.Signals): void {
    this.process.kill(name);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.signal(signal);
    return this.ended;
  }
}

export function startService(name: string, args: string[], options: ChildOptions = {}): Child {
  return new Child(name, process.execPath, [CLI, name, ...args], options);
}

/** On loopback, with JetStream in `store`. Port −1 is any free one. */
export function startNats(program: string, store: string, port = -1, args: string[] = [], env = process.env): Child {
  const base = ['--jetstream', '--store_dir', store, '--addr', '127.0.0.1', '--port', String(port)];
  return new Child('nats-server', program, [...base, ...args], { env });
}

export async function natsUrl(nats: Child): Promise<string> {
  return `nats://${await nats.logged(/Listening for client connections on (\S+)/)}`;
}
