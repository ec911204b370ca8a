// Original file: proto/islenest/v1/evaluator.proto


export interface GetLoadResponse {
  'instance'?: (string);
  'threads'?: (number);
  'batches'?: (number);
  'taskVersion'?: (number);
}

export interface GetLoadResponse__Output {
  'instance': (string);
  'threads': (number);
  'batches': (number);
  'taskVersion': (number);
}
