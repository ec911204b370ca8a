// Original file: proto/islenest/v1/coordinator.proto


export interface WatchJobRequest {
  'id'?: (string);
  'withBest'?: (boolean);
}

export interface WatchJobRequest__Output {
  'id': (string);
  'withBest': (boolean);
}
