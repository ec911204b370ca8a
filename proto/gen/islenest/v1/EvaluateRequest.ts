// Original file: proto/islenest/v1/evaluator.proto

import type { Task as _islenest_v1_Task, Task__Output as _islenest_v1_Task__Output } from '../../islenest/v1/Task.js';

export interface EvaluateRequest {
  'problemKey'?: (string);
  'tasks'?: (_islenest_v1_Task)[];
}

export interface EvaluateRequest__Output {
  'problemKey': (string);
  'tasks': (_islenest_v1_Task__Output)[];
}
