// The tunables of the refinement's schedule. Those of a single move are in kernel/refine/tuning.ts.

export const TUNING = {
  /** One task, in overlap look-ups: a tenth to a fifth of a second. */
  taskWork: 2e6,
  /** How far a lane's density may trail the leader's at first. It falls to nothing by `exploreShare`. */
  laneSlack: 0.02,
  race: {
    /** The work in which a lane of few pieces shows its worth, and how many times that without pair tables. */
    sprint: 1.2e7,
    dearer: 4,
    /** The share of a lane's work that its entrants' first stage may take. */
    share: 0.16,
    /** The shares of the search at which its stages end. */
    stages: [0.2, 0.35, 0.5],
    most: 16,
    entryWork: 6e5,
    /** What one thread is taken to do, where the search is timed. */
    workPerSecond: 1.5e7,
  },

  /** Added to every depth, as a share of a mean piece's size. */
  touchCost: 0.03,
  /** A piece's bulk is its hull's area to this power. */
  sizePower: 0.38,
  /** Overlap under this share of the least so far counts as progress. */
  progressRatio: 0.98,

  /** Exploring takes this share of the search, with cuts that halve from the first to the least. */
  exploreShare: 0.85,
  firstShrink: 0.02,
  leastShrink: 0.003,
  /** Where even that cut is given up, it falls by a factor, down to this. Each gain raises it again. */
  stuck: { leastShrink: 0.0012, fall: 0.88, rise: 1.2 },
  /** In widths: stock that is longer is cut as if it were this long. */
  longestShrunk: 5,
  /** For a cut above the least, the least cut, a squeeze, and relieving the last sheet. */
  patience: {
    bold: { rounds: 60, strikes: 1, heat: 0.9 },
    least: { rounds: 100, strikes: 2, heat: 0.5 },
    squeeze: { rounds: 60, strikes: 2, heat: 0.5 },
    relief: { rounds: 150, strikes: 1, heat: 0.8 },
  },
  /** Near misses kept for another try at the same target. */
  pool: 3,
  /** The chance that a failure drops the target and its near misses. */
  giveUp: 0.25,
  /** The chance that a near miss is shaken by lifting a cluster, and not by an exchange; and that cluster's pieces. */
  liftShare: 0.6,
  lifted: { least: 3, most: 10 },

  crossover: {
    /** With a mate: the chance that a near miss is crossed and not shaken, and that it then gets an end and no cluster. */
    share: 0.6,
    endShare: 0.35,
    /** In pieces, and in shares of the strip's length. */
    cluster: { least: 4, most: 10 },
    end: { shortest: 0.15, longest: 0.6 },
    /** Of the grafts tried, a brood is separated for a few rounds, and the child that overlaps least goes on. */
    tries: 24,
    brood: 3,
    rounds: 3,
  },
  /** A task reports at most this many sheets. */
  mostSheetsReported: 30,

  /** Squeezing takes the rest, with cuts that fall from one share to the other. */
  squeezeFrom: 0.002,
  squeezeTo: 0.00002,

  /** On sheets: the chances of taking in an unplaced piece, else of saving stock outright, and else of relieving the last sheet. */
  admitShare: 0.8,
  economiseShare: 0.08,
  relieveShare: 0.5,
  /** The chance that it is taken in for a lesser piece, which is the largest of these many. */
  tradeShare: 0.5,
  tradeDraws: 3,

  /**
   * A piece whose overlaps all weigh less than `weight` is only nudged to contact. That does not free pieces that hook
   * into each other, so none is nudged where the hulls have more than `mostHull` times the pieces' area.
   */
  nudging: { weight: 2.5, mostHull: 1.6 },

  /** With fewer types, few pieces are nearly of a size, and trying to swap them does not pay. */
  leastTypesToSwap: 18,

  /** Pair tables serve up to this many pairs, and this many pairs × vertices². */
  mostTables: 4_000,
  tableBudget: 4e6,
  subproblemTableBudget: 3e5,
  /** The share of its area that simplifying may add to a part. */
  outlineGrowth: 0.0006,
  /** How far the corner of a wide spacing may stick out, as a share of the part's size. */
  cornerSlack: 0.003,
} as const;
