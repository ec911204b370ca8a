// Original file: proto/islenest/v1/store.proto


export interface Halt {
  'error'?: (string);
}

export interface Halt__Output {
  'error': (string);
}
