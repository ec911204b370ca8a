// Original file: proto/islenest/v1/store.proto

import type { Score as _islenest_v1_Score, Score__Output as _islenest_v1_Score__Output } from '../../islenest/v1/Score.js';
import type { Long } from '@grpc/proto-loader';

export interface IslandRecord {
  'island'?: (number);
  'generation'?: (number);
  'layouts'?: (number | string | Long);
  'best'?: (_islenest_v1_Score | null);
  'density'?: (number | string);
  'meanDensity'?: (number | string);
  'rejected'?: (number);
}

export interface IslandRecord__Output {
  'island': (number);
  'generation': (number);
  'layouts': (number);
  'best': (_islenest_v1_Score__Output | null);
  'density': (number);
  'meanDensity': (number);
  'rejected': (number);
}
