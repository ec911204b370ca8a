// Original file: proto/islenest/v1/store.proto

import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from '../../islenest/v1/Layout.js';

export interface Lane {
  'layout'?: (_islenest_v1_Layout | null);
  'memory'?: (Buffer | Uint8Array | string);
}

export interface Lane__Output {
  'layout': (_islenest_v1_Layout__Output | null);
  'memory': (Buffer);
}
