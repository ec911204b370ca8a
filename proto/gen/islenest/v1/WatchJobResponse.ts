// Original file: proto/islenest/v1/coordinator.proto

import type { JobStatus as _islenest_v1_JobStatus, JobStatus__Output as _islenest_v1_JobStatus__Output } from '../../islenest/v1/JobStatus.js';

export interface WatchJobResponse {
  'status'?: (_islenest_v1_JobStatus | null);
  'resultJson'?: (Buffer | Uint8Array | string);
}

export interface WatchJobResponse__Output {
  'status': (_islenest_v1_JobStatus__Output | null);
  'resultJson': (Buffer);
}
