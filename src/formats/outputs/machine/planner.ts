// From a sheet's placements to all that the machine does on it, in order. It runs in a browser too.

import { ellipse, mappedCurve, matrixOf } from '../../../geometry/curves.js';
import { boundsOf, type Point } from '../../../geometry/ring.js';
import { toured } from '../../../geometry/tour.js';
import { isThroughCut, type Operation, type Stroke, type Text } from '../../../job/drawing.js';
import { InputError, quoted } from '../../../job/errors.js';
import type { Job } from '../../../job/job.js';
import { offcutsOf, type Size } from '../../../job/offcuts.js';
import { partFinder, preparedParts } from '../../../job/parts.js';
import type { Placement, UsedSheet } from '../../../job/result.js';
import { indexSegments, type Segments } from '../../../job/segments.js';
import { stockOf } from '../../../job/stock.js';
import { groupedBy } from '../../drawings/chain.js';
import { mappedDrawing } from '../../drawings/sketch.js';
import { millimetresPer } from '../../text/lengths.js';
import { drawingOf } from '../part-drawing.js';
import type { PlacedLoop } from '../toolpath/bodies.js';
import { Cutter, type SheetCuts } from '../toolpath/cutter.js';
import { endsOfPath } from '../toolpath/entries.js';
import { refuseHalves } from '../toolpath/halves.js';
import { Leads } from '../toolpath/leads.js';
import { crossesRing, Obstacles } from '../toolpath/obstacles.js';
import { remnantCuts } from '../toolpath/remnant-cuts.js';
import { Course } from '../toolpath/stations.js';
import { exitOf, pierceOf, type Step, stepsOf } from '../toolpath/steps.js';
import { Tabs } from '../toolpath/tabs.js';
import { Travel } from '../toolpath/travel.js';
import { Process } from './process.js';
import type { MachineOptions } from './profile.js';
import { checkReach } from './reach.js';

export interface Program {
  process: Process;
  steps: Step[];
}

export interface PlannerOptions extends MachineOptions {
  minOffcut?: Size;
  /** Gives the lines of a text. Without it, texts are not marked. */
  linesOf?: (text: Text) => Stroke[];
}

/** In millimetres: how closely marks are followed, the radius of a dot, and what a detour may always add. */
const [FINE, DOT, DETOUR] = [0.02, 0.25, 100];
const MOST_NAMED = 5;

const NOTES = {
  noLead:
    'no lead-in fits at some cuts, so they are pierced on their line; more spacing or margin gives room outside a part',
  shortLead: 'some lead-ins of outlines are shortened, for lack of scrap',
  loose: 'no tab fits that would tie it to the sheet, so it comes loose; try narrower tabs or more spacing',
  fewTabs: 'fewer tabs fit than were asked for; narrower tabs or more spacing give room',
  filled: 'filled marks and letters are marked along their edges only',
};

export class Planner {
  private readonly materials = new Map<string | undefined, { process: Process; cutter: Cutter }>();
  private readonly drawingOf: (placement: { part: string }) => ReturnType<typeof drawingOf>;
  private readonly outlineOf: (placement: Placement) => Segments;
  private readonly notes = new Map<keyof typeof NOTES, Set<string>>();
  private readonly marks = new Map<string, Step[]>();
  private readonly millimetre: number;

  /** It refuses a job that the machine cannot cut, whatever the layout. */
  constructor(
    private readonly job: Job,
    private readonly options: PlannerOptions,
  ) {
    refuseHalves(job, "a machine's program");
    this.millimetre = 1 / millimetresPer(job.units);
    this.drawingOf = preparedParts(job, (part) => drawingOf(part, options.onWarning));
    this.outlineOf = preparedParts(job, ({ outline }) => indexSegments([outline]));
    const ordered = job.parts.filter(({ quantity }) => quantity > 0);
    const byMaterial = groupedBy(ordered, ({ material }) => material);
    const { thickness, feeds } = options.cutting ?? {};
    const names = [...byMaterial.keys()]
      .map((name) => quoted(name ?? ''))
      .slice(0, MOST_NAMED)
      .join(', ');
    if (byMaterial.size > 1 && thickness !== undefined)
      throw new InputError(`one thickness cannot serve ${names}: give each its own under "materials" in a profile`);
    if (byMaterial.size > 1 && feeds?.cut !== undefined)
      options.onWarning?.(`one feed is used for ${names}; a profile can give each its own under "materials"`);
    for (const [material, parts] of byMaterial) {
      const operations = parts.flatMap(({ id }): Operation[] => {
        const { cuts, marks, texts } = this.drawingOf({ part: id });
        const lines = [...cuts.flat(), ...marks].map(({ operation = 'mark' }) => operation);
        return texts.length > 0 ? [...lines, 'mark'] : lines;
      });
      // A pocket that the kerf closes off is cut as a hole.
      const process = new Process(job, options, material, new Set([...operations, 'hole']));
      this.materials.set(material, { process, cutter: new Cutter(job, options, process) });
    }
  }

  programOf(used: UsedSheet): Program {
    const found = used.placements[0] && this.materials.get(partFinder(this.job)(used.placements[0]).material);
    const { process, cutter } = found ?? [...this.materials.values()][0] ?? {};
    if (!process) throw new InputError('no part is ordered, so there is nothing to cut');
    if (used.placements.length === 0) return { process, steps: [] };
    const marks = this.marksOn(used, process);
    const steps = marks.concat(this.cutsOn(used, process, cutter.sheetCutsOf(used)));
    checkReach(this.job, used, process, steps);
    if (!process.isRouter && !process.tabs) this.avoidFreeParts(used, process, steps);
    return { process, steps };
  }

  /** Call it once all sheets are planned. */
  warn(): void {
    for (const [note, parts] of this.notes) {
      const named = [...parts].slice(0, MOST_NAMED).map(quoted).join(', ');
      const more = parts.size > MOST_NAMED ? ` and ${parts.size - MOST_NAMED} more` : '';
      this.options.onWarning?.(`part${parts.size > 1 ? 's' : ''} ${named}${more}: ${NOTES[note]}`);
    }
  }

  private note(note: keyof typeof NOTES, { part }: Placement): void {
    this.notes.set(note, (this.notes.get(note) ?? new Set()).add(part));
  }

  /** Along the strokes as they are, with no kerf and no lead. */
  private plainStep(operation: Operation, strokes: Stroke[], piece?: number): Step {
    const { stretches } = new Course(strokes, (isThroughCut(operation) ? FINE / 4 : FINE) * this.millimetre);
    const curves = stretches.map(({ curve }) => curve);
    const [only] = strokes[0].curves;
    if (curves.length === 0)
      curves.push(ellipse(only.kind === 'arc' ? only.centre : only.points[0], DOT * this.millimetre));
    return { operation, piece, turns: [], spans: [{ kind: 'cut', curves }] };
  }

  /** In the part's own coordinates, after mirroring, since a text on a mirrored part reads forward. */
  private marksOf(placement: Placement, { works }: Process): Step[] {
    const key = `${placement.mirrored} ${placement.part}`;
    let steps = this.marks.get(key);
    if (!steps) {
      const drawing = { ...this.drawingOf(placement), cuts: [] };
      const { marks, texts } = mappedDrawing(matrixOf({ mirrored: placement.mirrored }), drawing);
      const letters = works.has('mark') ? texts.flatMap((text) => this.options.linesOf?.(text) ?? []) : [];
      const lines = marks.filter(({ operation = 'mark' }) => !isThroughCut(operation) && works.has(operation));
      if (letters.length > 0 || lines.some(({ fill }) => fill)) this.note('filled', placement);
      const drawn = [...lines, ...letters].map((stroke) => this.plainStep(stroke.operation ?? 'mark', [stroke]));
      steps = toured(drawn, pierceOf, [0, 0]);
      this.marks.set(key, steps);
    }
    return steps;
  }

  private marksOn({ placements }: UsedSheet, process: Process): Step[] {
    const pieces = placements.map((placement, piece) => {
      const matrix = matrixOf({ ...placement, mirrored: false });
      return this.marksOf(placement, process).map((step) => ({
        ...step,
        piece,
        spans: step.spans.map(({ kind, curves }) => ({
          kind,
          curves: curves.map((curve) => mappedCurve(matrix, curve)),
        })),
      }));
    });
    const marked = pieces.filter(({ length }) => length > 0);
    return toured(marked, ([first]) => pierceOf(first), [0, 0]).flat();
  }

  private cutsOn(used: UsedSheet, process: Process, cuts: SheetCuts): Step[] {
    const { paths, loops, kerf } = cuts;
    const stock = stockOf(this.job, used);
    const offcuts = process.remnantCut ? offcutsOf(this.job, used, this.options.minOffcut) : [];
    const remnants = remnantCuts(offcuts, stock[0], cuts, process.clockwise);
    const tolerance = Math.max(Math.min(process.leadIn || Infinity, 4 * this.millimetre) / 100, kerf.sameCut);
    const obstacles = new Obstacles(loops, stock, remnants, tolerance);
    const leads = new Leads(obstacles, process);
    const tabs = process.tabs || process.tabEvery ? new Tabs(cuts, stock[0], obstacles, leads.web, process) : undefined;
    for (const piece of tabs?.loose ?? []) this.note('loose', used.placements[piece]);
    for (const piece of tabs?.sparse ?? []) if (!tabs?.loose.has(piece)) this.note('fewTabs', used.placements[piece]);
    if (remnants.some((points) => stock.slice(1).some((defect) => crossesRing(points, defect))))
      this.options.onWarning?.(
        `the cut that frees an offcut of ${quoted(used.stock)} runs through a defect; if that is a hole, a torch may go out there`,
      );
    // It lies a kerf inside the spacing, so only more than two kerfs leave scrap between it and a part's cut.
    if (remnants.length > 0 && this.job.spacing <= 2 * process.kerf)
      this.options.onWarning?.(
        `with a spacing of two kerfs or less, the cut that frees an offcut runs into those of the parts: it may start at a part's edge${tabs ? ', and free scrap that tabs hang on' : ''}`,
      );
    const loopsByName = new Map(loops.map((loop) => [loop.name, loop]));
    const steps: Step[] = [];
    for (const [i, path] of paths.entries()) {
      if (path.name === 'slit') {
        steps.push(this.plainStep('slit', path.strokes, path.piece));
        continue;
      }
      const course = new Course(path.strokes, kerf.sameCut / 5);
      if (course.length === 0) continue;
      const here: Point = steps.length > 0 ? exitOf(steps[steps.length - 1]) : [0, 0];
      const [next] = endsOfPath(paths[i + 1] ?? path);
      const onShortLead = (size: number): void => {
        if (size === 0 || !path.hole) this.note(size === 0 ? 'noLead' : 'shortLead', used.placements[path.piece]);
      };
      const gaps = tabs?.gapsOn(course, loopsByName.get(path.name) as PlacedLoop) ?? [];
      steps.push(...stepsOf(path, course, gaps, { leads, here, next, isRouter: process.isRouter, onShortLead }));
    }
    return steps.concat(remnants.map((points) => this.plainStep('outer', [{ curves: [{ kind: 'lines', points }] }])));
  }

  private avoidFreeParts(used: UsedSheet, { kerf, table }: Process, steps: Step[]): void {
    const room = boundsOf(stockOf(this.job, used)[0]);
    if (table) Object.assign(room, { maxX: Math.min(room.maxX, table.length), maxY: Math.min(room.maxY, table.width) });
    const limits = { room, clearance: kerf + this.millimetre, allowance: DETOUR * this.millimetre };
    const travel = new Travel(used.placements, this.outlineOf, limits);
    const lastSteps = new Map(steps.map((step) => [step.piece, step]));
    for (const [i, step] of steps.entries()) {
      if (i > 0) step.turns = travel.turnsBetween(exitOf(steps[i - 1]), pierceOf(step));
      if (step.piece !== undefined && lastSteps.get(step.piece) === step) travel.free(step.piece);
    }
  }
}
