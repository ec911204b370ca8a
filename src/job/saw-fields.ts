// The job's fields for what a saw or a glass table can do.
import { z } from 'zod';
import { LIMITS } from './limits.js';

const length = z.number().min(0).max(LIMITS.magnitude);

export const FIRST_CUTS = ['along', 'across'] as const;

export const sawFields = {
  firstCut: z
    .enum(FIRST_CUTS)
    .optional()
    .describe("With guillotine cuts: the first stage runs along the sheet's length (x), or across it."),
  minStrip: length
    .optional()
    .describe('With guillotine cuts: the narrowest strip that can be broken off. No cut leaves a narrower one.'),
  cutThroughDefects: z
    .boolean()
    .optional()
    .describe("With guillotine cuts: false keeps every cut out of the defects' boxes."),
  allowance: length
    .optional()
    .describe('With guillotine cuts: each piece is cut this much larger at every edge, for grinding or planing.'),
};

export const SAW_KEYS = Object.keys(sawFields) as (keyof typeof sawFields)[];
