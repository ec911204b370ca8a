// Original file: proto/islenest/v1/search.proto


export interface Item {
  'kind'?: (number);
  'x'?: (number | string);
  'y'?: (number | string);
  'rotation'?: (number | string);
  'mirrored'?: (boolean);
}

export interface Item__Output {
  'kind': (number);
  'x': (number);
  'y': (number);
  'rotation': (number);
  'mirrored': (boolean);
}
