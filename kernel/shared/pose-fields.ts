// The fields of one piece in a layout's array of poses. The host reads this file too.

export const SHEET = 0;
export const X = 1;
export const Y = 2;
export const ROTATION = 3;
export const MIRRORED = 4;
export const POSE_SIZE = 5;

/** The `SHEET` of a piece that found no room. */
export const UNPLACED = -1;
/** The `SHEET` of a piece that refinement is to put down at random. No layout has it. */
export const ANYWHERE = -2;
