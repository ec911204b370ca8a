// The tunables of a move. Lengths are shares of the moving piece's smaller side, unless stated.

/** The worst pair's weight grows by the search's heat each round, and the slightest's by this share of it. */
export const LEAST_GROWTH: f64 = 0.33;
/** The factor for a pair that is clear. With the heat and the one above, it matters most for density. */
export const DECAY: f64 = 0.95;

/** Orientations for which all the stock is surveyed, and the places that are tried for each. */
export const SURVEYS = 5;
export const SURVEY_PLACES = 2;
/** In sizes of the piece's box. */
export const PLACES_APART: f64 = 0.3;
/** The occupancy's cells along a mean piece. A survey skips rows and columns of a piece that has more than these. */
export const CELLS_ACROSS: f64 = 7;
export const SURVEY_ROWS = 10;
export const SURVEY_STEPS = 10;
/** How far a piece's bulk darkens it in the occupancy, from 0 to 1. Small pieces are the cheaper to land on. */
export const BULK_DRAWN: f64 = 0.6;
/** In cells and in degrees: how far a piece moves or turns before it is drawn again. */
export const REDRAW_SHIFT: f64 = 0.4;
export const REDRAW_TURN: f64 = 2;
export const MATE_DRAWS = 8;

/** Pieces that are drawn for a swap, how many of them are tried, and the least ratio of their boxes' sides. */
export const SWAP_DRAWS = 12;
export const SWAP_TRIES = 3;
export const SWAP_LIKENESS: f64 = 0.8;

/** How many of the best samples are descended from. */
export const DESCENTS = 3;
/** Samples closer than this count as one. */
export const SAME_SPOT: f64 = 0.15;
export const FIRST_STEP: f64 = 0.2;
export const LAST_STEP: f64 = 0.15;
/** In degrees. */
export const FIRST_TURN: f64 = 5;
export const FINE_TURN: f64 = 0.625;
/** A sample that has slid to this many times the best cost is not stepped to contact. */
export const HOPELESS: f64 = 3;
export const CONTACT_STEPS = 3;
export const FINAL_CONTACT_STEPS = 4;
export const CONTACT_REACH: f64 = 0.3;
/** The most pieces of a matched group that are shifted together. */
export const MOST_SHIFTED = 40;
/** Cells along each side of a depth table. */
export const TABLE_SIDE = 32;
