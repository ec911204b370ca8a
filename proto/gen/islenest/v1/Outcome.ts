// Original file: proto/islenest/v1/search.proto

import type { Score as _islenest_v1_Score, Score__Output as _islenest_v1_Score__Output } from '../../islenest/v1/Score.js';
import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from '../../islenest/v1/Layout.js';
import type { Load as _islenest_v1_Load, Load__Output as _islenest_v1_Load__Output } from '../../islenest/v1/Load.js';

export interface Outcome {
  'score'?: (_islenest_v1_Score | null);
  'layout'?: (_islenest_v1_Layout | null);
  'memory'?: (Buffer | Uint8Array | string);
  'rejected'?: (number);
  'sheets'?: (_islenest_v1_Load)[];
  'isByCrossover'?: (boolean);
  '_memory'?: "memory";
}

export interface Outcome__Output {
  'score': (_islenest_v1_Score__Output | null);
  'layout': (_islenest_v1_Layout__Output | null);
  'memory'?: (Buffer);
  'rejected': (number);
  'sheets': (_islenest_v1_Load__Output)[];
  'isByCrossover': (boolean);
}
