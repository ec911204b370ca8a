// Original file: proto/islenest/v1/search.proto

import type { Score as _islenest_v1_Score, Score__Output as _islenest_v1_Score__Output } from '../../islenest/v1/Score.js';

export interface PlaceTask {
  'genes'?: (Buffer | Uint8Array | string);
  'toBeat'?: (_islenest_v1_Score | null);
  'memory'?: (Buffer | Uint8Array | string);
  '_memory'?: "memory";
}

export interface PlaceTask__Output {
  'genes': (Buffer);
  'toBeat': (_islenest_v1_Score__Output | null);
  'memory'?: (Buffer);
}
