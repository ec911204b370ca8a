{{/* Names, labels and the parts that all pods share. Those that take a list take the root and a component's name. */}}

{{/* Short enough that every suffix still fits a StatefulSet's 52 characters or a Service's 63. */}}
{{- define "islenest.name" -}}
{{ contains "islenest" .Release.Name | ternary .Release.Name (print .Release.Name "-islenest") | trunc 46 | trimSuffix "-" }}
{{- end }}

{{- define "islenest.secret" -}}
{{ .Values.auth.existingSecret | default (include "islenest.name" .) }}
{{- end }}

{{- define "islenest.release" -}}
app.kubernetes.io/name: islenest
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "islenest.selector" -}}
{{ include "islenest.release" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "islenest.metadata" -}}
{{- $root := first . -}}
name: {{ include "islenest.name" $root }}-{{ last . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "islenest.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
{{- end }}

{{/* Takes the root, a variable's name and a key of the Secret. */}}
{{- define "islenest.secretVariable" -}}
- name: {{ index . 1 }}
  valueFrom:
    secretKeyRef:
      name: {{ include "islenest.secret" (first .) }}
      key: {{ last . }}
{{- end }}

{{/* Takes the chart's variables, as YAML, and the user's. One of the user's replaces the chart's of that name. */}}
{{- define "islenest.env" -}}
{{- $all := concat (fromYamlArray (first .)) (last . | default list) }}
{{- $latest := dict }}
{{- $names := list }}
{{- range $all }}
{{- $_ := set $latest .name . }}
{{- $names = append $names .name }}
{{- end }}
{{- $env := list }}
{{- range uniq $names }}{{ $env = append $env (get $latest .) }}{{ end }}
{{- toYaml $env }}
{{- end }}

{{/* Takes a dict of root, component and values. */}}
{{- define "islenest.podSettings" -}}
automountServiceAccountToken: false
# Service links would set ISLENEST_* variables of their own.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault
topologySpreadConstraints:
  {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
  - topologyKey: {{ . }}
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels: {{- include "islenest.selector" (list $.root $.component) | nindent 8 }}
  {{- end }}
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- with pick .values "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{- define "islenest.containerSecurity" -}}
allowPrivilegeEscalation: false
readOnlyRootFilesystem: true
capabilities:
  drop: [ALL]
{{- end }}

{{/* A budget lets a node's drain take one pod at a time, and never blocks it on a lone or a broken pod. */}}
{{- define "islenest.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{- include "islenest.metadata" . | nindent 2 }}
spec:
  maxUnavailable: {{ eq (last .) "evaluator" | ternary "25%" 1 }}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "islenest.selector" . | nindent 6 }}
{{- end }}

{{/* An evaluator's ISLENEST_THREADS, or else its CPU limit, or else its request, in whole cores rounded up. */}}
{{- define "islenest.threads" -}}
{{- $given := "" }}
{{- range .Values.evaluator.env }}{{ if eq .name "ISLENEST_THREADS" }}{{ $given = .value }}{{ end }}{{ end }}
{{- $resources := .Values.evaluator.resources }}
{{- $cpu := $given | default ($resources.limits).cpu | default $resources.requests.cpu | required "evaluator.resources needs a cpu" | toString }}
{{- divf (trimSuffix "m" $cpu) (hasSuffix "m" $cpu | ternary 1000 1) | ceil | int }}
{{- end }}

{{/* The host names of the chart's NATS nodes, with commas between. */}}
{{- define "islenest.natsHosts" -}}
{{- $name := print (include "islenest.name" .) "-nats" }}
{{- range $node := until (int .Values.nats.replicas) }}{{ if $node }},{{ end }}{{ $name }}-{{ $node }}.{{ $name }}{{ end }}
{{- end }}
