// Original file: proto/islenest/v1/store.proto


export interface FleetSize {
  'threads'?: (number);
}

export interface FleetSize__Output {
  'threads': (number);
}
