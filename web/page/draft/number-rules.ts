// What a typed number must be, and what to say when it is not.
import { LIMITS } from '../../../src/job/limits.js';

export const RULES = {
  any: { holds: Number.isFinite, fault: 'Enter a number.' },
  size: { holds: (value: number) => value > 0, fault: 'Enter a number above 0.' },
  gap: { holds: (value: number) => value >= 0, fault: 'Enter 0 or more.' },
  stages: { holds: (value: number) => Number.isInteger(value) && value >= 2, fault: 'Enter 2 or more, or nothing.' },
  count: {
    holds: (value: number) => Number.isInteger(value) && value >= 0 && value <= LIMITS.pieces,
    fault: `Enter a whole number, 0 to ${LIMITS.pieces}.`,
  },
};

export type Rule = keyof typeof RULES;
