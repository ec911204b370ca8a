// The page's side of the HTTP API. Addresses are relative, so that a proxy may serve it under any path.
import type { Job } from '../../src/job/job.js';
import type { SolvedResult } from '../../src/job/result.js';
import type { Continuation, Reading, ServerInfo, Status, Submission, Units } from '../api.js';

const TOKEN_KEY = 'islenest-token';
/** A connection that has died silently must not hold up the page for good. */
const POLL_TIMEOUT_MILLISECONDS = 30_000;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export const messageOf = (error: unknown): string =>
  error instanceof ApiError ? error.message : 'The server cannot be reached.';

/** Escaping keeps a mistyped token a legal header, for the server to refuse. */
export const keepToken = (token: string): void => sessionStorage.setItem(TOKEN_KEY, token.replace(/[^!-~]/g, '?'));

async function call(path: string, init: RequestInit = {}): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const headers = { ...init.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`api/${path}`, { ...init, headers });
  if (response.ok) return response;
  const problem: { error?: string } = await response.json().catch(() => ({}));
  throw new ApiError(problem.error ?? `The server answered ${response.status}.`, response.status);
}

const json = async <T>(path: string, init?: RequestInit): Promise<T> => (await call(path, init)).json();
const poll = <T>(path: string): Promise<T> => json(path, { signal: AbortSignal.timeout(POLL_TIMEOUT_MILLISECONDS) });
const post = (path: string, body: object = {}): Promise<Status> =>
  json(path, { method: 'POST', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } });

async function file(path: string): Promise<File> {
  const response = await call(path);
  const name = /filename\*=UTF-8''(.+)/.exec(response.headers.get('Content-Disposition') ?? '')?.[1] ?? 'nest';
  return new File([await response.blob()], decodeURIComponent(name), { type: 'application/octet-stream' });
}

export const api = {
  server: () => json<ServerInfo>('server'),
  example: (name: string) => file(`examples/${encodeURIComponent(name)}`),
  read(files: File[], units?: Units): Promise<Reading> {
    const body = new FormData();
    for (const each of files) body.append('file', each);
    if (units) body.append('units', units);
    return json('read', { method: 'POST', body });
  },
  jobs: () => poll<Status[]>('jobs'),
  start: (submission: Submission) => post('jobs', submission),
  input: (id: string) => json<Job>(`jobs/${id}/input`),
  result: (id: string) => poll<SolvedResult>(`jobs/${id}/result`),
  download: (id: string, format: string) => file(`jobs/${id}/result?format=${format}`),
  stop: (id: string) => post(`jobs/${id}/stop`),
  keepImproving: (id: string, limits: Continuation) => post(`jobs/${id}/continue`, limits),
  remove: (id: string) => call(`jobs/${id}`, { method: 'DELETE' }),
};
