// The problems that an evaluator has been sent, the least recently used dropped first.
import { parseJob } from '../../src/job/parse-job.js';
import { type Problem, prepareProblem } from '../../src/problem/problem.js';
import { hashOf, jsonFrom } from '../wire/wire.js';

export class Problems {
  private readonly held = new Map<string, Problem>();

  constructor(private readonly most: number) {}

  get(key: string): Problem | undefined {
    const problem = this.held.get(key);
    if (problem && this.held.delete(key)) this.held.set(key, problem);
    return problem;
  }

  /** Returns the key. */
  put(jobJson: Buffer): string {
    const key = hashOf(jobJson);
    if (!this.get(key)) this.held.set(key, prepareProblem(parseJob(jsonFrom(jobJson, 'the job'))));
    if (this.held.size > this.most) this.held.delete([...this.held.keys()][0]);
    return key;
  }
}
