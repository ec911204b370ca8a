// Original file: proto/islenest/v1/search.proto

import type { Score as _islenest_v1_Score, Score__Output as _islenest_v1_Score__Output } from '../../islenest/v1/Score.js';

export interface Layout {
  'score'?: (_islenest_v1_Score | null);
  'sheets'?: (number)[];
  'poses'?: (Buffer | Uint8Array | string);
}

export interface Layout__Output {
  'score': (_islenest_v1_Score__Output | null);
  'sheets': (number)[];
  'poses': (Buffer);
}
