// Original file: proto/islenest/v1/search.proto

import type { Long } from '@grpc/proto-loader';

export interface SearchOptions {
  'algorithm'?: (string);
  'seed'?: (number);
  'time'?: (number | string);
  'generations'?: (number);
  'layouts'?: (number | string | Long);
  'stall'?: (number);
  'targetDensity'?: (number | string);
  'population'?: (number);
  'crossoverRate'?: (number | string);
  'mutationRate'?: (number | string);
  'islands'?: (number);
  'lanes'?: (number);
  '_algorithm'?: "algorithm";
  '_seed'?: "seed";
  '_time'?: "time";
  '_generations'?: "generations";
  '_layouts'?: "layouts";
  '_stall'?: "stall";
  '_targetDensity'?: "targetDensity";
  '_population'?: "population";
  '_crossoverRate'?: "crossoverRate";
  '_mutationRate'?: "mutationRate";
  '_islands'?: "islands";
  '_lanes'?: "lanes";
}

export interface SearchOptions__Output {
  'algorithm'?: (string);
  'seed'?: (number);
  'time'?: (number);
  'generations'?: (number);
  'layouts'?: (number);
  'stall'?: (number);
  'targetDensity'?: (number);
  'population'?: (number);
  'crossoverRate'?: (number);
  'mutationRate'?: (number);
  'islands'?: (number);
  'lanes'?: (number);
}
