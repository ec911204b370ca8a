{{- /* The coordinator, and the address that clients call. */}}
{{- $pod := dict
  "root" . "component" "coordinator" "values" .Values.coordinator "command" "coordinator"
  "env" (dict "ISLENEST_METRICS" "0.0.0.0:9464" "ISLENEST_REPLICAS" .Values.nats.replicas)
  "ports" (dict "grpc" 7400 "metrics" 9464) "probe" "metrics" "secrets" (dict) "mounts" (dict) }}
{{- if or (not .Values.nats.external.url) .Values.nats.storage.limit }}
{{- $_ := set $pod.env "ISLENEST_STORE_LIMIT" (include "islenest.storeLimit" .) }}
{{- end }}
{{- include "islenest.servesGrpc" $pod }}
{{- include "islenest.usesNats" $pod }}
{{ include "islenest.deployment" $pod }}
---
apiVersion: v1
kind: Service
metadata: {{- include "islenest.metadata" (list . "coordinator") | nindent 2 }}
spec:
  type: {{ .Values.coordinator.serviceType }}
  selector: {{- include "islenest.selector" (list . "coordinator") | nindent 4 }}
  ports:
    - {name: grpc, port: 7400, targetPort: grpc}
