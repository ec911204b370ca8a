// Original file: proto/islenest/v1/search.proto

import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from '../../islenest/v1/Layout.js';
import type { Portion as _islenest_v1_Portion, Portion__Output as _islenest_v1_Portion__Output } from '../../islenest/v1/Portion.js';

export interface RefineTask {
  'layout'?: (_islenest_v1_Layout | null);
  'memory'?: (Buffer | Uint8Array | string);
  'seed'?: (number);
  'work'?: (number | string);
  'progress'?: (number | string);
  'portion'?: (_islenest_v1_Portion | null);
  'span'?: (number | string);
  'mate'?: (_islenest_v1_Layout | null);
  'reportsSheets'?: (boolean);
}

export interface RefineTask__Output {
  'layout': (_islenest_v1_Layout__Output | null);
  'memory': (Buffer);
  'seed': (number);
  'work': (number);
  'progress': (number);
  'portion': (_islenest_v1_Portion__Output | null);
  'span': (number);
  'mate': (_islenest_v1_Layout__Output | null);
  'reportsSheets': (boolean);
}
