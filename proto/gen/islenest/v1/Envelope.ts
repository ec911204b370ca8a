// Original file: proto/islenest/v1/store.proto


export interface Envelope {
  'version'?: (number);
  'writeId'?: (string);
  'body'?: (Buffer | Uint8Array | string);
  'parts'?: (number);
}

export interface Envelope__Output {
  'version': (number);
  'writeId': (string);
  'body': (Buffer);
  'parts': (number);
}
