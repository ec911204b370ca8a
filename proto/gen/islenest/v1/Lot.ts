// Original file: proto/islenest/v1/search.proto

import type { Item as _islenest_v1_Item, Item__Output as _islenest_v1_Item__Output } from '../../islenest/v1/Item.js';

export interface Lot {
  'stock'?: (number);
  'quantity'?: (number | string);
  'from'?: (number | string);
  'fixed'?: (_islenest_v1_Item)[];
  'trailing'?: (_islenest_v1_Item)[];
  '_quantity'?: "quantity";
}

export interface Lot__Output {
  'stock': (number);
  'quantity'?: (number);
  'from': (number);
  'fixed': (_islenest_v1_Item__Output)[];
  'trailing': (_islenest_v1_Item__Output)[];
}
