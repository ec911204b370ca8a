// Original file: proto/islenest/v1/store.proto


export interface Notice {
}

export interface Notice__Output {
}
