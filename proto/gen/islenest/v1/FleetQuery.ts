// Original file: proto/islenest/v1/store.proto


export interface FleetQuery {
}

export interface FleetQuery__Output {
}
