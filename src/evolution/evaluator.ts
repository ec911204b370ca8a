// The evaluator: a pure function of a problem and a task. What it keeps between tasks only makes it faster.
import { Placer } from '../placement/placer.js';
import { isBetter } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import { Refiner } from '../refine/refiner.js';
import type { Outcome, Task } from './messages.js';

export class Evaluator {
  private placer?: Placer;
  private refiner?: Refiner;

  constructor(private readonly problem: Problem) {}

  run(task: Task): Outcome {
    if (task.kind === 'refine') {
      this.refiner ??= new Refiner(this.problem);
      const { layout, memory } = this.refiner.refine(task);
      return { score: layout.score, memory, ...(isBetter(layout.score, task.layout.score) && { layout }) };
    }
    this.placer ??= new Placer(this.problem);
    const layout = this.placer.place(task.genes);
    return { score: layout.score, ...(isBetter(layout.score, task.toBeat) && { layout }) };
  }
}
