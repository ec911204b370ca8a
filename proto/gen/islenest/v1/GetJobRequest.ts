// Original file: proto/islenest/v1/coordinator.proto


export interface GetJobRequest {
  'id'?: (string);
  'withJob'?: (boolean);
  'withResult'?: (boolean);
}

export interface GetJobRequest__Output {
  'id': (string);
  'withJob': (boolean);
  'withResult': (boolean);
}
