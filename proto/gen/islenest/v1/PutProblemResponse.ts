// Original file: proto/islenest/v1/evaluator.proto


export interface PutProblemResponse {
  'problemKey'?: (string);
}

export interface PutProblemResponse__Output {
  'problemKey': (string);
}
