// What islenest writes into a drawing so that reading it back gives the same parts.

/** The layers of what is shown but not cut. */
export const STOCK_LAYER = 'ISLENEST-STOCK';
export const LABEL_LAYER = 'ISLENEST-LABELS';
export const isOwnLayer = (layer?: string): boolean => layer === STOCK_LAYER || layer === LABEL_LAYER;

/** A stroke's role, in an SVG attribute or a DXF's extended data: this for a marking, or else the name of its loop. */
export const MARKING = 'mark';
export const ROLE_ATTRIBUTE = 'data-islenest';
export const ROLE_APPLICATION = 'ISLENEST';

/** The height of a capital as a share of the font's size. */
export const CAPITAL = 0.7;
