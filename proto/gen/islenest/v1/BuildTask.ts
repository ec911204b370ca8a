// Original file: proto/islenest/v1/search.proto

import type { Portion as _islenest_v1_Portion, Portion__Output as _islenest_v1_Portion__Output } from '../../islenest/v1/Portion.js';

export interface BuildTask {
  'portion'?: (_islenest_v1_Portion | null);
  'builders'?: (string)[];
  'seed'?: (number);
  'work'?: (number | string);
}

export interface BuildTask__Output {
  'portion': (_islenest_v1_Portion__Output | null);
  'builders': (string)[];
  'seed': (number);
  'work': (number);
}
