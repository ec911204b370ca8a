// Original file: proto/islenest/v1/evaluator.proto


export interface PutProblemRequest {
  'jobJson'?: (Buffer | Uint8Array | string);
}

export interface PutProblemRequest__Output {
  'jobJson': (Buffer);
}
