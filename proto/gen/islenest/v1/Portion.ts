// Original file: proto/islenest/v1/search.proto

import type { Lot as _islenest_v1_Lot, Lot__Output as _islenest_v1_Lot__Output } from '../../islenest/v1/Lot.js';

export interface Portion {
  'kinds'?: (number)[];
  'counts'?: (number)[];
  'worths'?: (number | string)[];
  'lots'?: (_islenest_v1_Lot)[];
}

export interface Portion__Output {
  'kinds': (number)[];
  'counts': (number)[];
  'worths': (number)[];
  'lots': (_islenest_v1_Lot__Output)[];
}
