// The tunables of a move. Lengths are shares of the moving piece's smaller side.

export let NEAR_SAMPLES = 8;
export let FAR_SAMPLES = 16;
export let MATE_DRAWS = 8;
/** How many of the best samples are descended from. */
export let DESCENTS = 3;
/** Samples closer than this count as one. */
export let SAME_SPOT: f64 = 0.05;
export let FIRST_STEP: f64 = 0.25;
export let LAST_STEP: f64 = 0.05;
export let FINE_STEP: f64 = 0.05;
export let CONTACT_STEPS = 4;
export let FINAL_CONTACT_STEPS = 4;
export let CONTACT_REACH: f64 = 0.3;
/** In degrees. */
export let FIRST_TURN: f64 = 5;
/** An overlapping pair's weight grows by a factor between these each round, by how bad it is. */
export let LEAST_GROWTH: f64 = 1.2;
export let MOST_GROWTH: f64 = 2;
export let DECAY: f64 = 0.95;
/** Cells along each side of a depth table. */
export let TABLE_SIDE = 32;
export let MODE = 0;
export let SOFT: f64 = 1;
