// Original file: proto/islenest/v1/search.proto

import type { Item as _islenest_v1_Item, Item__Output as _islenest_v1_Item__Output } from '../../islenest/v1/Item.js';

export interface Load {
  'stock'?: (number);
  'items'?: (_islenest_v1_Item)[];
}

export interface Load__Output {
  'stock': (number);
  'items': (_islenest_v1_Item__Output)[];
}
