// The tunables of the refinement's schedule. Those of a single move are in kernel/refine/tuning.ts.

export const TUNING = {
  /** The share of an `auto` search that goes to the genetic algorithm. */
  geneticShare: 0.04,
  /** One task, in overlap look-ups: between a tenth and a third of a second. */
  taskWork: 2e6,
  /** How far a lane's density may trail the leader's at first. It falls to nothing by `exploreShare`. */
  laneSlack: 0.02,

  /** Added to every depth, as a share of a mean piece's size. */
  touchCost: 0.03,
  /** A piece's bulk is its hull's area to this power. */
  sizePower: 0.38,
  /** Overlap under this share of the least so far counts as progress. */
  progressRatio: 0.98,

  /** Exploring takes this share of the search, with cuts that halve from the first to the least. */
  exploreShare: 0.85,
  firstShrink: 0.02,
  leastShrink: 0.004,
  /** In widths: stock that is longer is cut as if it were this long. */
  longestShrunk: 5,
  /** Rounds without progress: that end a cut above the least, and that make a strike at the least. */
  boldPatience: 60,
  patience: 200,
  strikes: 2,
  /** Near misses kept for another try at the same target. */
  pool: 4,
  /** The chance that a failure drops the target and its near misses. */
  giveUp: 0.25,

  /** Squeezing takes the rest, with cuts that fall from one share to the other. */
  squeezeFrom: 0.002,
  squeezeTo: 0.00002,
  squeezePatience: 60,
  squeezeStrikes: 2,

  /** On sheets: the chances of taking in an unplaced piece, and else of saving stock. */
  admitShare: 0.8,
  economiseShare: 0.5,
  /** The chance that it is taken in for a lesser piece, which is the largest of these many. */
  tradeShare: 0.5,
  tradeDraws: 3,

  /** Pair tables serve up to this many pairs, and this many pairs × vertices². */
  mostTables: 4_000,
  tableBudget: 4e6,
  portionTableBudget: 3e5,
  /** The share of its area that simplifying may add to a part. */
  outlineGrowth: 0.0006,
  /** How far the corner of a wide spacing may stick out, as a share of the part's size. */
  cornerSlack: 0.003,
} as const;
