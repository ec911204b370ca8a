// Original file: proto/islenest/v1/store.proto


export interface Lease {
  'holder'?: (string);
  'seconds'?: (number | string);
  'failures'?: (number);
}

export interface Lease__Output {
  'holder': (string);
  'seconds': (number);
  'failures': (number);
}
