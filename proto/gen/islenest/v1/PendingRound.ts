// Original file: proto/islenest/v1/store.proto

import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from '../../islenest/v1/Layout.js';
import type { Long } from '@grpc/proto-loader';

export interface PendingRound {
  'island'?: (number);
  'generation'?: (number);
  'layouts'?: (number | string | Long);
  'layout'?: (_islenest_v1_Layout | null);
}

export interface PendingRound__Output {
  'island': (number);
  'generation': (number);
  'layouts': (number);
  'layout': (_islenest_v1_Layout__Output | null);
}
