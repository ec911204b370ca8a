// What the pointer, the keys and the buttons do to the piece in hand.
import type { Point } from '../../../src/geometry/ring.js';
import type { Job } from '../../../src/job/job.js';
import { type Pattern, patternsOf } from '../../../src/job/patterns.js';
import type { Placement, UsedSheet } from '../../../src/job/result.js';
import type { Highlights } from '../canvas/paint.js';
import { pieceMaker } from '../canvas/scene.js';
import type { Hand } from '../canvas/viewport.js';
import type { Ruler } from '../lengths.js';
import { partOf, shifted, Table } from './clashes.js';
import { flipped, materialOn, nextAngle, reposed, withHeldAt, withHeldOn, withoutHeld, withPin } from './hand-edit.js';
import { nudged, snapped, stepOf } from './snap.js';
import type { HandEdit } from './use-hand-edit.js';

export const DIRECTIONS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
  ArrowRight: [1, 0],
};

export class Tools implements Hand {
  readonly used: UsedSheet;
  readonly held?: Placement;
  private laid?: Table;

  constructor(
    private readonly job: Job,
    private readonly edit: HandEdit,
    private readonly ruler: Ruler,
  ) {
    const { sheets, sheet, held } = edit.board;
    this.used = sheets[sheet];
    this.held = this.used.placements[held ?? -1];
  }

  private get table(): Table {
    this.laid ??= new Table(this.job, this.used);
    return this.laid;
  }

  take(index: number): void {
    this.edit.look(this.edit.board.sheet, index < 0 ? undefined : index);
  }

  carry(index: number, by: Point, pixel: number): Highlights {
    const { placements } = this.used;
    const [piece, to] = [pieceMaker(this.job), this.dragged(index, by, pixel)];
    const clashing = [...this.table.clashes(index, to).pieces].map((i) => piece(i === index ? to : placements[i]));
    return { held: piece(to), lifted: piece(placements[index]), clashing };
  }

  drop(held: number, by: Point, pixel: number): void {
    const to = this.dragged(held, by, pixel);
    this.edit.commit(withHeldAt(this.job, { ...this.edit.board, held }, to));
  }

  put(placement: Placement): void {
    this.edit.commit(withHeldAt(this.job, this.edit.board, this.table.inside(placement, this.edit.board.held)));
  }

  angleAfter(sense: 1 | -1): number | undefined {
    return this.held && nextAngle(partOf(this.job, this.held), this.held.rotation, sense);
  }

  turnTo(rotation?: number): void {
    if (this.held && rotation !== undefined) this.put(reposed(this.job, this.held, { rotation }));
  }

  flip(): void {
    const { held, job } = this;
    const pose = held && flipped(partOf(job, held), held);
    if (held && pose) this.put(reposed(job, held, pose));
  }

  slide(direction: Point): void {
    if (this.held) this.put(this.table.slid(this.edit.board.held ?? 0, direction));
  }

  /** Of the piece in hand, or else of all on the sheet. */
  get pinned(): boolean {
    return (this.held ? [this.held] : this.used.placements).every(({ pinned }) => pinned);
  }

  pin(): void {
    this.edit.commit(withPin(this.job, this.edit.board, !this.pinned));
  }

  takeOff(): void {
    if (this.held) this.edit.commit(withoutHeld(this.job, this.edit.board));
  }

  /** The patterns of this sheet's material. */
  patterns(): Pattern[] {
    const material = materialOn(this.job, this.used);
    return patternsOf(this.edit.board).filter(({ sheet }) => materialOn(this.job, sheet) === material);
  }

  moveTo(onto: number | UsedSheet): void {
    if (this.held) this.edit.commit(withHeldOn(this.job, this.edit.board, onto));
  }

  key(event: KeyboardEvent, pixel: number): boolean {
    const { shiftKey, ctrlKey, metaKey, altKey } = event;
    const [key, sense] = [event.key.toLowerCase(), shiftKey ? (-1 as const) : (1 as const)];
    const direction = DIRECTIONS[event.key];
    const { held, edit } = this;
    const history = { z: shiftKey ? edit.redo : edit.undo, y: edit.redo };
    const always = {
      n: () => this.takeNext(sense),
      p: () => this.pin(),
      pagedown: () => this.turnPage(1),
      pageup: () => this.turnPage(-1),
    };
    const holding = {
      r: () => this.turnTo(this.angleAfter(sense)),
      f: () => this.flip(),
      delete: () => this.takeOff(),
      backspace: () => this.takeOff(),
      escape: () => this.take(-1),
      ...(direction && { [key]: () => (shiftKey ? this.slide(direction) : this.nudge(direction, pixel)) }),
    };
    const actions: Record<string, (() => void) | undefined> =
      ctrlKey || metaKey ? history : { ...always, ...(held && holding) };
    const action = altKey ? undefined : actions[key];
    action?.();
    return action !== undefined;
  }

  private nudge(direction: Point, pixel: number): void {
    if (!this.held) return;
    const period = this.table.periodOf(this.held, direction[0] ? 0 : 1);
    if (period > 0) this.put(shifted(this.held, [period * direction[0], period * direction[1]]));
    else this.put(nudged(this.job, this.held, direction, stepOf(this.ruler, pixel)));
  }

  private dragged(index: number, by: Point, pixel: number): Placement {
    const { job, used, ruler } = this;
    return this.table.inside(snapped(job, used, index, shifted(used.placements[index], by), { ruler, pixel }), index);
  }

  /** Along the sheet, from the left. */
  private takeNext(sense: 1 | -1): void {
    const pieces = this.used.placements.map(pieceMaker(this.job));
    const order = [...pieces.keys()].sort(
      (a, b) => pieces[a].box.minX - pieces[b].box.minX || pieces[a].box.minY - pieces[b].box.minY,
    );
    const at = order.indexOf(this.edit.board.held ?? -1);
    this.take(order.at(at < 0 ? Math.min(sense, 0) : (at + sense) % order.length) ?? -1);
  }

  /** To the next pattern, with the piece in hand if there is one. */
  private turnPage(sense: 1 | -1): void {
    const patterns = this.held ? this.patterns() : patternsOf(this.edit.board);
    const next = patterns[patterns.findIndex(({ sheets }) => sheets.includes(this.edit.board.sheet)) + sense];
    if (next && this.held) this.moveTo(next.sheets[0]);
    else if (next) this.edit.look(next.sheets[0]);
  }
}
