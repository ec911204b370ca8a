// The tunables of a move. Lengths are shares of the moving piece's smaller side, unless stated.

/** A piece whose overlaps all weigh less than this is only nudged to contact. */
export const CALM_WEIGHT: f64 = 1.8;
export const NEAR_SAMPLES = 12;
/** In sizes of the piece's box. */
export const NEAR_SPREAD: f64 = 1.6;
export const FAR_SAMPLES = 16;
export const MATE_DRAWS = 8;
export const VACANCY_SAMPLES = 4;
/** How many vacated spots are remembered. */
export const VACANCIES = 8;
/** In sizes of the box that left. */
export const VACANCY_SPREAD: f64 = 0.5;
/** A move longer than this leaves a vacancy. */
export const LEAP: f64 = 0.7;
/** How many of the best samples are descended from. */
export const DESCENTS = 3;
/** Samples closer than this count as one. */
export const SAME_SPOT: f64 = 0.15;
export const FIRST_STEP: f64 = 0.25;
export const LAST_STEP: f64 = 0.15;
/** In degrees. */
export const FIRST_TURN: f64 = 5;
export const FINE_TURN: f64 = 0.625;
/** A sample that has slid to this many times the best cost is not stepped to contact. */
export const HOPELESS: f64 = 3;
export const CONTACT_STEPS = 3;
export const FINAL_CONTACT_STEPS = 4;
export const CONTACT_REACH: f64 = 0.3;
/** An overlapping pair's weight grows by a factor between these each round, by how bad it is. */
export const LEAST_GROWTH: f64 = 1.2;
export const MOST_GROWTH: f64 = 1.5;
/** The factor for a pair that is clear. With the two above and `CALM_WEIGHT`, it matters most for density. */
export const DECAY: f64 = 0.93;
/** Cells along each side of a depth table. */
export const TABLE_SIDE = 32;
