// Original file: proto/islenest/v1/coordinator.proto

import type { JobStatus as _islenest_v1_JobStatus, JobStatus__Output as _islenest_v1_JobStatus__Output } from '../../islenest/v1/JobStatus.js';

export interface GetJobResponse {
  'status'?: (_islenest_v1_JobStatus | null);
  'jobJson'?: (Buffer | Uint8Array | string);
  'resultJson'?: (Buffer | Uint8Array | string);
}

export interface GetJobResponse__Output {
  'status': (_islenest_v1_JobStatus__Output | null);
  'jobJson': (Buffer);
  'resultJson': (Buffer);
}
