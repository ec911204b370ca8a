// Original file: proto/islenest/v1/search.proto

import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from '../../islenest/v1/Layout.js';

export interface RefineTask {
  'layout'?: (_islenest_v1_Layout | null);
  'memory'?: (Buffer | Uint8Array | string);
  'seed'?: (number);
  'work'?: (number | string);
  'progress'?: (number | string);
}

export interface RefineTask__Output {
  'layout': (_islenest_v1_Layout__Output | null);
  'memory': (Buffer);
  'seed': (number);
  'work': (number);
  'progress': (number);
}
