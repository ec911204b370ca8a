// Original file: proto/islenest/v1/search.proto


export interface Score {
  'unplacedArea'?: (number | string);
  'stockCost'?: (number | string);
  'length'?: (number | string);
  'unplacedByRank'?: (number | string)[];
  'patterns'?: (number);
}

export interface Score__Output {
  'unplacedArea': (number);
  'stockCost': (number);
  'length': (number);
  'unplacedByRank': (number)[];
  'patterns': (number);
}
