// Original file: proto/islenest/v1/store.proto


export interface JobResult {
  'resultJson'?: (Buffer | Uint8Array | string);
}

export interface JobResult__Output {
  'resultJson': (Buffer);
}
