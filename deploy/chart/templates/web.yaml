{{- /* The web page. It keeps its list of jobs in memory, so there is one replica. */}}
{{- if .Values.web.enabled }}
{{- $name := include "islenest.name" . }}
{{- $hosts := concat (list (print $name "-web")) .Values.web.allowedHosts }}
{{- $pod := dict
  "root" . "component" "web" "values" (merge (dict "replicas" 1) .Values.web) "command" "serve"
  "env" (dict
    "ISLENEST_HOST" "0.0.0.0"
    "ISLENEST_PORT" 8080
    "ISLENEST_ALLOWED_HOSTS" (join "," $hosts)
    "ISLENEST_SERVER" (print $name "-coordinator:7400"))
  "ports" (dict "http" 8080) "probe" "http" "secrets" (dict "web-token" "ISLENEST_WEB_TOKEN") "mounts" (dict) }}
{{- include "islenest.callsGrpc" $pod }}
{{ include "islenest.deployment" $pod }}
---
apiVersion: v1
kind: Service
metadata: {{- include "islenest.metadata" (list . "web") | nindent 2 }}
spec:
  type: {{ .Values.web.serviceType }}
  selector: {{- include "islenest.selector" (list . "web") | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
{{- end }}
