// Original file: proto/islenest/v1/search.proto

import type { IslandProgress as _islenest_v1_IslandProgress, IslandProgress__Output as _islenest_v1_IslandProgress__Output } from '../../islenest/v1/IslandProgress.js';
import type { Long } from '@grpc/proto-loader';

export interface Progress {
  'seconds'?: (number | string);
  'generation'?: (number);
  'layouts'?: (number | string | Long);
  'density'?: (number | string);
  'length'?: (number | string);
  'sheets'?: (number);
  'islands'?: (_islenest_v1_IslandProgress)[];
}

export interface Progress__Output {
  'seconds': (number);
  'generation': (number);
  'layouts': (number);
  'density': (number);
  'length': (number);
  'sheets': (number);
  'islands': (_islenest_v1_IslandProgress__Output)[];
}
