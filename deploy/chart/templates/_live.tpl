{{/* What an upgrade must know of the cluster as it is. Under `helm template` the look-ups find nothing. */}}

{{/*
A Deployment's replicas, or nothing. Takes the dict of "islenest.deployment".
A count that an autoscaler or `kubectl scale` has set is repeated: leaving it out would mean one replica, and Helm 4
may not write another. Only a change of the value itself overrules it.
*/}}
{{- define "islenest.replicas" -}}
{{- $live := lookup "apps/v1" "Deployment" .root.Release.Namespace (print (include "islenest.name" .root) "-" .component) }}
{{- $scaled := false }}
{{- range ($live.metadata).managedFields }}
{{- $scaled = or $scaled (eq (toString .subresource) "scale") }}
{{- end }}
{{- $asked := toString .values.replicas }}
{{- if or .autoscaled (and $scaled (eq $asked (dig "metadata" "annotations" "islenest/replicas" $asked $live))) }}
{{- dig "spec" "replicas" "" $live }}
{{- else }}
{{- $asked }}
{{- end }}
{{- end }}

{{/* A Kubernetes quantity, in bytes. */}}
{{- define "islenest.bytes" -}}
{{- $units := dict "" 1 "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "Ki" 1024 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 "m" 0.001 }}
{{- $count := regexFind "^[0-9.]+" . }}
{{- mulf $count (get $units (trimPrefix $count .) | required (print "cannot read the size " .)) | int64 }}
{{- end }}

{{/*
What JetStream may hold, in bytes. Left to itself, NATS takes 75 % of what is free at each start, and so refuses to load
a store that fills under half of its volume. The rest of the volume is for removed messages that are still on disk.
*/}}
{{- define "islenest.storeLimit" -}}
{{- $sizes := list }}
{{- range until (int .Values.nats.replicas) }}
{{- $claim := lookup "v1" "PersistentVolumeClaim" $.Release.Namespace (printf "data-%s-nats-%d" (include "islenest.name" $) .) }}
{{- $asked := dig "spec" "resources" "requests" "storage" $.Values.nats.storage.size $claim }}
{{- $sizes = concat $sizes (list $asked (dig "status" "capacity" "storage" $asked $claim)) }}
{{- end }}
{{- $least := include "islenest.bytes" (first $sizes) }}
{{- range $sizes }}{{ $least = min $least (include "islenest.bytes" .) }}{{ end }}
{{- if .Values.nats.storage.limit }}{{ include "islenest.bytes" .Values.nats.storage.limit }}{{ else }}{{ div (mul $least 4) 5 }}{{ end }}
{{- end }}

{{/* A lone server's store means nothing to a cluster of three, nor the reverse: the jobs would vanish without an error. */}}
{{- define "islenest.keepNatsNodes" -}}
{{- $name := print (include "islenest.name" .) "-nats" }}
{{- $config := dig "data" "nats.conf" "" (lookup "v1" "ConfigMap" .Release.Namespace $name) }}
{{- $nodes := 0 }}
{{- if $config }}
{{- $nodes = contains "cluster {" $config | ternary 3 1 }}
{{- else if lookup "v1" "PersistentVolumeClaim" .Release.Namespace (print "data-" $name "-0") }}
{{- $nodes = empty (lookup "v1" "PersistentVolumeClaim" .Release.Namespace (print "data-" $name "-1")) | ternary 1 3 }}
{{- end }}
{{- if and $nodes (ne $nodes (int .Values.nats.replicas)) }}
{{- fail (printf "nats.replicas cannot go from %d to %d on the same volumes: every job would be lost. Take a backup, uninstall, delete the claims data-%s-*, install anew and restore it. See \"Backing up\" in docs/deploy.md" $nodes (int .Values.nats.replicas) $name) }}
{{- end }}
{{- end }}
