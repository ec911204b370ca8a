// How long a coordinator's probes take while it reads and checks a job at the limit of pieces.
import { buildNats, installedNats } from '../services/launcher/find-nats.js';
import { pause } from '../services/lifecycle/waiting.js';
import type { Point } from '../src/geometry/ring.js';
import { LIMITS } from '../src/job/limits.js';
import { printTable } from './harness.js';
import { type Member, Rig } from './rig.js';

const [TYPES, VERTICES] = [100, 160];

function cog(radius: number): Point[] {
  return Array.from({ length: VERTICES }, (_, i) => {
    const [angle, reach] = [(2 * Math.PI * i) / VERTICES, radius * (i % 4 < 2 ? 1 : 0.9)];
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });
}

async function probedDuring(step: string, coordinator: Member, work: Promise<unknown>): Promise<(string | number)[]> {
  const began = performance.now();
  const times: number[] = [];
  for (const done = work.then(() => true); !(await Promise.race([done, pause(20)])); ) {
    const asked = performance.now();
    await coordinator.fetch('/healthz');
    times.push(performance.now() - asked);
  }
  return [step, ((performance.now() - began) / 1000).toFixed(1), times.length, Math.round(Math.max(0, ...times))];
}

export async function run(): Promise<void> {
  const quantity = LIMITS.pieces / TYPES;
  const parts = Array.from({ length: TYPES }, (_, i) => ({ id: `cog ${i}`, quantity, outline: cog(20 + i / 5) }));
  const rig = new Rig(installedNats() ?? buildNats());
  try {
    await rig.startNats();
    const coordinator = await rig.coordinator();
    await rig.ready();
    const client = rig.client(coordinator);
    // With no evaluator, cancelling has the coordinator lay the job out on shelves, and check that.
    const ending = async (): Promise<void> => {
      await client.cancel('large');
      for await (const _ of client.watch('large'));
    };
    printTable(`/healthz during a job of ${LIMITS.pieces} pieces of ${VERTICES} vertices`, [
      ['step', 'seconds', 'probes', 'slowest, ms'],
      await probedDuring('submitting', coordinator, client.submit({ strip: { width: 2000 }, parts }, { id: 'large' })),
      await probedDuring('checking', coordinator, ending()),
    ]);
  } finally {
    await rig.close();
  }
}
