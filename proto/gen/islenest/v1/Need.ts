// Original file: proto/islenest/v1/store.proto

import type { Long } from '@grpc/proto-loader';

export interface Need {
  'resultBytes'?: (number | string | Long);
  'workBytes'?: (number | string | Long);
}

export interface Need__Output {
  'resultBytes': (number);
  'workBytes': (number);
}
