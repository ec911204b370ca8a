// Original file: proto/islenest/v1/search.proto


export interface IslandProgress {
  'name'?: (string);
  'generation'?: (number);
  'density'?: (number | string);
  'meanDensity'?: (number | string);
}

export interface IslandProgress__Output {
  'name': (string);
  'generation': (number);
  'density': (number);
  'meanDensity': (number);
}
