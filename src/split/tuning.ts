// The tunables of split, solve and merge. Sizes count pieces, and times are shares of the search's budget.

export const TUNING = {
  /** A job up to this size, and on sheets up to this many of them, is searched whole. */
  mostWhole: 200,
  mostWholeSheets: 14,
  /** Rectangles go to their own search from this many on, and keep to it until then. */
  leastBoxes: 30,
  boxesUntil: 0.85,
  /** In a timed search each lane has this many tasks a generation, so that threads end together. */
  tasksPerLane: 3,
  /** A task, in overlap look-ups: about half a second. */
  taskWork: 4e6,

  shareSize: 80,
  /** A larger share, or sheet, is only ever refined in stretches. */
  mostRefined: 260,
  /** Shares that are not the whole order give way to windows and groups here. */
  sharesUntil: { strip: 0.6, rings: 0.92, sheets: 0.4, rest: 0.8 },
  /** A share that is cut this often becomes a ring at this point of its schedule, and its band moves after these turns. */
  ring: { leastTimes: 8, from: 0.3, turns: 12 },

  windowSize: 50,
  /** The share by which a window is first cut short. */
  windowShrink: 0.008,
  /** In lengths of a mean piece. */
  shortestWindow: 3,

  groupSize: { refine: 50, recut: 140 },
  /** The chance that a group is built again from nothing. */
  rebuild: 0.15,
  /** How much likelier an emptier sheet is drawn; 1 for not at all. */
  emptierBias: 1.5,
  /** From here on, only the emptiest sheet is shortened. */
  polishFrom: 0.9,

  patternsUntil: 0.6,
  mostRunKinds: 40,
  /** Tasks in a row that may find no better pattern, for each kind. */
  patternPatience: 12,
  mostPatterns: 150,
};
Object.assign(TUNING, JSON.parse(process.env.ST ?? '{}'));
