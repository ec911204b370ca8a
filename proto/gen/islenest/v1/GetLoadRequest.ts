// Original file: proto/islenest/v1/evaluator.proto


export interface GetLoadRequest {
}

export interface GetLoadRequest__Output {
}
