// Original file: proto/islenest/v1/coordinator.proto

import type { JobStatus as _islenest_v1_JobStatus, JobStatus__Output as _islenest_v1_JobStatus__Output } from '../../islenest/v1/JobStatus.js';

export interface ListJobsResponse {
  'jobs'?: (_islenest_v1_JobStatus)[];
}

export interface ListJobsResponse__Output {
  'jobs': (_islenest_v1_JobStatus__Output)[];
}
