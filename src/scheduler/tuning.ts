// The tunables of the scheduler. Sizes count pieces, and times are shares of the search's budget.

export const TUNING = {
  /** A subproblem has no more pieces than this, and no more sheets. */
  mostWhole: 200,
  mostWholeSheets: 14,
  /** Rectangles keep to their own search until then, if they are this many; and if they are fewer. */
  boxesUntil: { leastMany: 30, many: 0.85, few: 0.4 },
  /** In a timed search each lane has this many tasks a generation, so that threads end together. */
  tasksPerLane: 3,
  /** A task, in overlap look-ups: a quarter to half a second. */
  taskWork: 4e6,
  /** The share of that which a task still gets where time is short. */
  leastWork: 0.1,
  /** With this many lanes, a subproblem mostly meets a thread that lacks its tables, so its turns are this much longer. */
  wideFleet: { lanes: 8, work: 2 },

  /**
   * All of a material's builds get the work of `tasks` tasks, and none more than `mostWork` of one. On a mix of more
   * than `fewTypes`, regular blocks seldom win.
   */
  build: { tasks: 3, mostWork: 0.5, fewTypes: 3 },
  /**
   * A job of one subproblem is only bred for this `share` of its search. A generation gets this much of a task's work.
   * Breeding is left out where the least population would take more than `mostWork` tasks.
   */
  breeding: { share: 0.04, generationWork: 0.25, leastPopulation: 4, mostWork: 1 },

  crossover: {
    /** In turns: the wait before a crossover of sheets, its growth after each that has not paid, and the longest. */
    firstWait: 4,
    growth: 1.4,
    mostWait: 24,
    /** The sheets that the pool holds after a crossover, and at most between two. */
    keptSheets: 80,
    mostSheets: 300,
    /** Of the model's branch and bound. */
    nodes: 30,
    /** A piece that is left over costs its area, to a power of 1 and up to this much more. */
    mostBias: 0.25,
  },

  subproblemSize: 80,
  /** On a strip: its length in pieces, and the fewest pieces that are worth a subproblem of their own. */
  subproblemLengths: { least: 5, most: 13 },
  leastInSubproblem: 30,
  /** The first layout of one subproblem among several is loose, so it is first cut short by this much. */
  firstShrink: 0.05,
  /** A larger subproblem is built but not refined; a larger sheet is only ever refined in stretches. */
  mostInSubproblem: 500,
  mostRefined: 260,
  /** First fit of all the pieces is tried up to these pairs of shapes, and vertices. */
  mostFirstFit: { pairs: 100_000, vertices: 250_000 },
  /** Subproblems that are not the whole job give way to windows and groups here. */
  subproblemsUntil: { strip: 0.7, periodic: 0.92, sheets: 0.15, fullSheets: 0.6, rest: 0.85 },
  /** A timed search gives every subproblem its first turn within this much of their stage. */
  firstTurns: 0.35,
  /** One that is cut this often becomes periodic at this point of its schedule, and its band moves after these turns. */
  periodic: { leastTimes: 8, from: 0.4, turns: 12 },
  borrowing: {
    /** How many subproblems on each side may lend. */
    reach: 8,
    /** The share of its density that a layout is taken to lose, for each share by which the pieces differ in size. */
    strain: 0.35,
    /** As shares of the density: the least that a lender must promise, and how much less is asked of the first try. */
    leastLead: 0.002,
    caution: 0.003,
    /** The share of the area that may lack a relative. */
    mostHomeless: 0.15,
  },

  /**
   * A window's free pieces, its share of a task's work, and the stretch of the refinement's schedule that it goes
   * through. A large one mostly squeezes, and a small one also rearranges.
   */
  windowWays: [
    { size: 90, work: 0.6, schedule: { progress: 0.8, span: 0.14 } },
    { size: 40, work: 1, schedule: { progress: 0.5, span: 0.42 } },
  ],
  lateSchedule: { progress: 0.86, span: 0.11 },
  /** The share by which a window is first cut short. */
  windowShrink: 0.005,
  /** In lengths of a mean piece. */
  shortestWindow: 3,
  /** Each island has at least this many pieces of a strip. The border stays for these generations, and drifts by this share. */
  windowBorder: { size: 60, generations: 8, drift: 0.3 },

  /** The pieces that may be laid in boxes to find a better share of the stock, and what each material counts for besides. */
  trading: { firstWork: 100_000, laterWork: 5_000, workOfMaterial: 20 },

  groupSize: { refine: 50, recut: 140 },
  /** The chance that a group is built again from nothing. */
  rebuild: 0.06,
  /** How much likelier an emptier sheet is drawn; 1 for not at all. */
  emptierBias: 1.5,
  /** From here on, only the emptiest sheet is shortened. */
  polishFrom: 0.9,
  /** Until here, a further sheet is lifted as soon as the pool is too small to keep all tasks busy. */
  poolEarly: 0.7,

  /** Patterns take the most time where there are this many sheets for each type. */
  patternsUntil: { least: 0.3, most: 0.8, sheetsEach: 20 },
  /** A sheet with more pieces than this takes seconds to fill, and is filled only as often as it must be. */
  crowdedSheet: 2_000,
  mostRunTypes: 40,
  /** Tasks in a row that may find no better pattern, for each type. */
  patternPatience: 12,
  mostPatterns: 150,
} as const;
