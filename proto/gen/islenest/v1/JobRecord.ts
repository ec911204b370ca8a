// Original file: proto/islenest/v1/store.proto

import type { JobStatus as _islenest_v1_JobStatus, JobStatus__Output as _islenest_v1_JobStatus__Output } from './JobStatus.js';

export interface JobRecord {
  'status'?: (_islenest_v1_JobStatus | null);
  'digest'?: (string);
}

export interface JobRecord__Output {
  'status': (_islenest_v1_JobStatus__Output | null);
  'digest': (string);
}
