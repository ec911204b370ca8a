// Original file: proto/islenest/v1/evaluator.proto

import type { Outcome as _islenest_v1_Outcome, Outcome__Output as _islenest_v1_Outcome__Output } from '../../islenest/v1/Outcome.js';

export interface EvaluateResponse {
  'problemMissing'?: (boolean);
  'outcomes'?: (_islenest_v1_Outcome)[];
  'seconds'?: (number | string);
}

export interface EvaluateResponse__Output {
  'problemMissing': (boolean);
  'outcomes': (_islenest_v1_Outcome__Output)[];
  'seconds': (number);
}
