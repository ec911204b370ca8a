// Original file: proto/islenest/v1/search.proto

import type { PlaceTask as _islenest_v1_PlaceTask, PlaceTask__Output as _islenest_v1_PlaceTask__Output } from '../../islenest/v1/PlaceTask.js';
import type { RefineTask as _islenest_v1_RefineTask, RefineTask__Output as _islenest_v1_RefineTask__Output } from '../../islenest/v1/RefineTask.js';
import type { BuildTask as _islenest_v1_BuildTask, BuildTask__Output as _islenest_v1_BuildTask__Output } from '../../islenest/v1/BuildTask.js';

export interface Task {
  'place'?: (_islenest_v1_PlaceTask | null);
  'refine'?: (_islenest_v1_RefineTask | null);
  'build'?: (_islenest_v1_BuildTask | null);
  'recut'?: (_islenest_v1_RefineTask | null);
  'kind'?: "place"|"refine"|"build"|"recut";
}

export interface Task__Output {
  'place'?: (_islenest_v1_PlaceTask__Output | null);
  'refine'?: (_islenest_v1_RefineTask__Output | null);
  'build'?: (_islenest_v1_BuildTask__Output | null);
  'recut'?: (_islenest_v1_RefineTask__Output | null);
}
