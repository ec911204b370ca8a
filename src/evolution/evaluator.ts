// The evaluator: a pure function of a problem and a task. What it keeps between tasks only makes it faster.
import { Random, seedOf } from '../basics/random.js';
import { JobPlacer, urgentFirst } from '../placement/job-placer.js';
import { Placer } from '../placement/placer.js';
import { compareScores, isBetter, type Layout, type Score } from '../problem/layout.js';
import { hasRestricted } from '../problem/positions.js';
import type { Problem } from '../problem/problem.js';
import { faultIn } from '../problem/results.js';
import { problemOfSubproblem } from '../problem/subproblem.js';
import type { BuilderName, BuildTask, Outcome, PlaceTask, RefineTask, Task } from '../problem/tasks.js';
import { recut } from '../rectangles/recut.js';
import { type Refinement, Refiner } from '../refine/refiner.js';
import { boxes } from '../starts/boxes.js';
import type { Builder } from '../starts/builder.js';
import { lattices } from '../starts/lattices.js';
import { sequences } from '../starts/sequences.js';
import { stacks } from '../starts/stacks.js';
import { Workbench } from '../starts/workbench.js';

const BUILDERS: Record<BuilderName, Builder> = { boxes, lattices, stacks, sequences };
const TIME_SLICE_MILLISECONDS = 1_000;
const NO_LAYOUT: Score = { unplacedArea: Number.MAX_VALUE, stockCost: 0, length: 0 };

export class Evaluator {
  private placer?: JobPlacer;
  private refiner?: Refiner;
  private readonly bench: Workbench;

  constructor(private readonly whole: Problem) {
    this.bench = new Workbench(whole);
  }

  /** A built or improved layout that fails the check is dropped here. */
  run(task: Task): Outcome {
    const problem = task.subproblem ? problemOfSubproblem(this.whole, task.subproblem) : this.whole;
    if (task.kind === 'place') return this.place(problem, task);
    return task.kind === 'build' ? this.build(problem, task) : this.improve(problem, task);
  }

  /** Most placements are soon beaten, so only the coordinator checks these. */
  private place(problem: Problem, task: PlaceTask): Outcome {
    const layout = task.subproblem ? this.placeCoarsely(problem, task) : this.placeWhole(task);
    if (!layout || layout instanceof Float64Array) return { score: NO_LAYOUT, ...(layout && { memory: layout }) };
    return { score: layout.score, ...(isBetter(layout.score, task.toBeat) && { layout }) };
  }

  private placeCoarsely(problem: Problem, { genes }: PlaceTask): Layout | undefined {
    const found = this.bench.nestFor(problem);
    return found && new Placer(found.problem, found.nest).place(urgentFirst(problem, genes));
  }

  private placeWhole({ genes, memory }: PlaceTask): Layout | Float64Array {
    this.placer ??= new JobPlacer(this.whole);
    const pauseAt = performance.now() + TIME_SLICE_MILLISECONDS;
    const mustPause = (): boolean => memory !== undefined && performance.now() > pauseAt;
    return this.placer.place(genes, memory?.length ? memory : undefined, mustPause);
  }

  private build(problem: Problem, { builders, seed, work }: BuildTask): Outcome {
    const effort = (i: number) => ({
      random: new Random(seedOf(seed, i)),
      work: work / builders.length,
      bench: this.bench,
    });
    // Lattices and stacks put a piece wherever it fits.
    const usable = builders.filter((name) => name === 'boxes' || name === 'sequences' || !hasRestricted(problem));
    const layouts = usable.flatMap((name, i) => BUILDERS[name](problem, effort(i)) ?? []);
    const rejected = layouts
      .sort((a, b) => compareScores(a.score, b.score))
      .findIndex((layout) => isSound(problem, layout));
    if (rejected < 0) return { score: NO_LAYOUT, ...(layouts.length > 0 && { rejected: layouts.length }) };
    return { score: layouts[rejected].score, layout: layouts[rejected], ...(rejected > 0 && { rejected }) };
  }

  private improve(problem: Problem, task: RefineTask): Outcome {
    const { layout, ...rest } = task.kind === 'recut' ? recut(problem, task) : this.refine(problem, task);
    if (layout === task.layout) return { score: layout.score, ...rest };
    if (isSound(problem, layout)) return { score: layout.score, ...rest, layout };
    return { score: task.layout.score, memory: new Float64Array(0), rejected: 1 };
  }

  private refine(problem: Problem, task: RefineTask): Refinement {
    this.refiner ??= new Refiner(this.whole);
    return this.refiner.refine(task, problem);
  }
}

const isSound = (problem: Problem, layout: Layout): boolean => faultIn(problem, layout) === undefined;
