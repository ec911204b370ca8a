// Original file: proto/islenest/v1/store.proto

import type { Score as _islenest_v1_Score, Score__Output as _islenest_v1_Score__Output } from '../../islenest/v1/Score.js';

export interface Individual {
  'genes'?: (Buffer | Uint8Array | string);
  'score'?: (_islenest_v1_Score | null);
}

export interface Individual__Output {
  'genes': (Buffer);
  'score': (_islenest_v1_Score__Output | null);
}
