// Converts the search's messages to and from their protobuf form.
import { createHash } from 'node:crypto';
import type { Elite, Gain } from '../../src/evolution/messages.js';
import { InputError } from '../../src/job/errors.js';
import { LIMITS } from '../../src/job/limits.js';
import type { Layout } from '../../src/problem/layout.js';
import type { BuilderName, Outcome, Task } from '../../src/problem/tasks.js';
import { fromStored, toStored } from '../../src/scheduler/stored.js';
import { bufferOf, type Received, type Sent } from './proto.js';
import { loadFromWire, loadToWire, subproblemFromWire, subproblemToWire } from './subproblem.js';

export function present<T>(value: T | null | undefined, name: string): T {
  if (value === null || value === undefined) throw new InputError(`the message has no ${name}`);
  return value;
}

export const hashOf = (data: Buffer | string): string => createHash('sha256').update(data).digest('hex');

export const jsonBytes = (value: unknown): Buffer => Buffer.from(value === undefined ? '' : JSON.stringify(value));

export function jsonFrom(bytes: Buffer, name: string): unknown {
  if (bytes.length > LIMITS.fileBytes) throw new InputError(`${name} is over the limit of ${LIMITS.fileBytes} bytes`);
  try {
    return JSON.parse(bytes.toString());
  } catch {
    throw new InputError(`${name} is not JSON`);
  }
}

/** A copy, since the bytes may lie unaligned in a larger message. */
function aligned(bytes: Buffer, size: number): ArrayBuffer {
  if (bytes.length % size !== 0) throw new InputError('an array of numbers is cut short');
  return new Uint8Array(bytes).buffer;
}

export const doublesFrom = (bytes: Buffer): Float64Array => new Float64Array(aligned(bytes, 8));
export const genesFrom = (bytes: Buffer): Int32Array => new Int32Array(aligned(bytes, 4));

export const layoutToWire = (layout: Layout): Sent<'Layout'> => ({ ...layout, poses: bufferOf(layout.poses) });

export function layoutFromWire(wire: Received<'Layout'> | null): Layout {
  const { score, sheets, poses } = present(wire, 'layout');
  return { score: present(score, 'score'), sheets, poses: doublesFrom(poses) };
}

export const optionalLayout = (wire: Received<'Layout'> | null): Layout | undefined =>
  wire ? layoutFromWire(wire) : undefined;

/** While a cluster is being upgraded, an island leaves alone the evaluators that are behind it. */
export const TASK_VERSION = 2;

export function taskToWire(task: Task): Sent<'Task'> {
  if (task.kind === 'place')
    return {
      place: {
        genes: bufferOf(task.genes),
        toBeat: task.toBeat,
        memory: task.memory && bufferOf(task.memory),
        portion: subproblemToWire(task.subproblem),
      },
    };
  if (task.kind === 'build') return { build: { ...task, portion: subproblemToWire(task.subproblem) } };
  return {
    [task.kind]: {
      ...task,
      portion: subproblemToWire(task.subproblem),
      layout: layoutToWire(task.layout),
      mate: task.mate && layoutToWire(task.mate),
      memory: bufferOf(task.memory),
    },
  };
}

export function taskFromWire({ place, refine, build, recut }: Received<'Task'>): Task {
  if (place)
    return {
      kind: 'place',
      genes: genesFrom(place.genes),
      subproblem: subproblemFromWire(place.portion),
      toBeat: place.toBeat ?? undefined,
      memory: place.memory && doublesFrom(place.memory),
    };
  if (build) {
    const { builders, portion, ...rest } = build;
    return { kind: 'build', ...rest, builders: builders as BuilderName[], subproblem: subproblemFromWire(portion) };
  }
  const { layout, mate, memory, portion, ...rest } = present(refine ?? recut, 'task');
  const kind = refine ? 'refine' : 'recut';
  return {
    kind,
    ...rest,
    subproblem: subproblemFromWire(portion),
    layout: layoutFromWire(layout),
    mate: optionalLayout(mate),
    memory: doublesFrom(memory),
  };
}

export function outcomeToWire({ layout, memory, sheets, ...rest }: Outcome): Sent<'Outcome'> {
  return {
    ...rest,
    layout: layout && layoutToWire(layout),
    memory: memory && bufferOf(memory),
    sheets: sheets?.map(loadToWire),
  };
}

export function outcomeFromWire({ score, layout, memory, sheets, ...rest }: Received<'Outcome'>): Outcome {
  return {
    score: present(score, 'score'),
    layout: optionalLayout(layout),
    memory: memory && doublesFrom(memory),
    sheets: sheets.map(loadFromWire),
    ...rest,
  };
}

export function eliteToWire({ layout, genes, migrants, ...rest }: Elite): Sent<'Elite'> {
  const wire = { layout: layoutToWire(layout), genes: bufferOf(genes), migrants: migrants && toStored(migrants) };
  return { ...rest, ...wire, publishedAt: Date.now() };
}

export function eliteFromWire({ layout, genes, migrants, gains, publishedAt: _, ...rest }: Received<'Elite'>): Elite {
  return {
    ...rest,
    layout: layoutFromWire(layout),
    genes: genesFrom(genes),
    migrants: fromStored(migrants),
    gains: gains as Gain[],
  };
}
