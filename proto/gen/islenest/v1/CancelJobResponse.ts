// Original file: proto/islenest/v1/coordinator.proto

import type { JobStatus as _islenest_v1_JobStatus, JobStatus__Output as _islenest_v1_JobStatus__Output } from '../../islenest/v1/JobStatus.js';

export interface CancelJobResponse {
  'status'?: (_islenest_v1_JobStatus | null);
}

export interface CancelJobResponse__Output {
  'status': (_islenest_v1_JobStatus__Output | null);
}
