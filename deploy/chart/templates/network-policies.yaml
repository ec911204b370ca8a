{{- /* Each component is let in only where it has business, and reaches out only to its release, DNS and an outside NATS. */}}
{{- if .Values.networkPolicy.enabled }}
{{- $islands := list "main-island" "secondary-island" }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "islenest.metadata" (list . "all") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "islenest.release" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- with .Values.networkPolicy.scrapers }}
  ingress:
    - from: {{- toYaml . | nindent 8 }}
      ports: [{port: metrics}]
  {{- end }}
  egress:
    - to:
        - podSelector:
            matchLabels: {{- include "islenest.release" . | nindent 14 }}
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    {{- with .Values.nats.external.url }}
    - ports:
        {{- range splitList "," . }}
        - port: {{ regexFind ":[0-9]+/?$" (trim .) | trimAll ":/" | default 4222 }}
        {{- end }}
    {{- end }}

{{- $doors := list
  (dict "component" "coordinator" "port" "grpc" "callers" (list "web") "peers" .Values.networkPolicy.clients)
  (dict "component" "evaluator" "port" "grpc" "callers" $islands) }}
{{- if .Values.web.enabled }}
{{- $doors = append $doors (dict "component" "web" "port" "http" "peers" .Values.networkPolicy.clients) }}
{{- end }}
{{- if not .Values.nats.external.url }}
{{- $doors = append $doors (dict "component" "nats" "port" "nats" "callers" (append $islands "coordinator")) }}
{{- end }}
{{- range $doors }}
{{- /* A rule that names nobody would let everybody in. */}}
{{- if or .callers .peers }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "islenest.metadata" (list $ .component) | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "islenest.selector" (list $ .component) | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: {{ .port }}}]
      from:
        {{- range .callers }}
        - podSelector:
            matchLabels: {{- include "islenest.selector" (list $ .) | nindent 14 }}
        {{- end }}
        {{- with .peers }}{{ toYaml . | nindent 8 }}{{ end }}
    {{- if eq .component "nats" }}
    - ports: [{port: routes}]
      from:
        - podSelector:
            matchLabels: {{- include "islenest.selector" (list $ "nats") | nindent 14 }}
    {{- end }}
{{- end }}
{{- end }}
{{- end }}
