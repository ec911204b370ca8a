// A simulated evaluator: it only waits, so one machine can stand in for hundreds of cores.
import { promisify } from 'node:util';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import type { EvaluatorServiceHandlers } from '../proto/gen/islenest/v1/EvaluatorService.js';
import { TRANSPORT_OPTIONS } from '../services/grpc/grpc-client.js';
import { v1 } from '../services/wire/proto.js';
import { outcomeToWire, TASK_VERSION } from '../services/wire/wire.js';
import { Random } from '../src/basics/random.js';
import type { Job } from '../src/job/job.js';
import { prepareProblem } from '../src/problem/problem.js';
import { boxes } from '../src/starts/boxes.js';

/** Answers every task with the layout in boxes, or with a random score that is worse. */
export async function waitingEvaluator(job: Job, threads: number, taskSeconds: number) {
  const layout = boxes(prepareProblem(job));
  const random = new Random(1);
  const freeAt = new Array<number>(threads).fill(0);
  const handlers: Pick<EvaluatorServiceHandlers, 'Evaluate' | 'GetLoad'> = {
    GetLoad: (_, reply) => reply(null, { instance: 'simulated', threads, taskVersion: TASK_VERSION }),
    Evaluate({ request: { tasks } }, reply) {
      const outcomes = tasks.map(({ place }) => {
        const worse = { ...layout.score, length: layout.score.length + 1 + random.below(1e6) };
        return outcomeToWire(place?.toBeat ? { score: worse } : { score: layout.score, layout });
      });
      const seconds = tasks.length * taskSeconds;
      const thread = freeAt.indexOf(Math.min(...freeAt));
      freeAt[thread] = Math.max(freeAt[thread], performance.now()) + seconds * 1000;
      setTimeout(() => reply(null, { outcomes, seconds }), freeAt[thread] - performance.now());
    },
  };
  const server = new Server(TRANSPORT_OPTIONS);
  server.addService(v1.EvaluatorService.service, handlers);
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', ServerCredentials.createInsecure());
  return { address: `127.0.0.1:${port}`, close: () => server.forceShutdown() };
}
