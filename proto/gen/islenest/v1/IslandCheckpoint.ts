// Original file: proto/islenest/v1/store.proto

import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from '../../islenest/v1/Layout.js';
import type { Individual as _islenest_v1_Individual, Individual__Output as _islenest_v1_Individual__Output } from '../../islenest/v1/Individual.js';
import type { Lane as _islenest_v1_Lane, Lane__Output as _islenest_v1_Lane__Output } from '../../islenest/v1/Lane.js';
import type { Long } from '@grpc/proto-loader';

export interface IslandCheckpoint {
  'island'?: (number);
  'generation'?: (number);
  'layouts'?: (number | string | Long);
  'best'?: (_islenest_v1_Layout | null);
  'population'?: (_islenest_v1_Individual)[];
  'lanes'?: (_islenest_v1_Lane)[];
  'plan'?: (string);
  'rejected'?: (number);
}

export interface IslandCheckpoint__Output {
  'island': (number);
  'generation': (number);
  'layouts': (number);
  'best': (_islenest_v1_Layout__Output | null);
  'population': (_islenest_v1_Individual__Output)[];
  'lanes': (_islenest_v1_Lane__Output)[];
  'plan': (string);
  'rejected': (number);
}
