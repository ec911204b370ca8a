{{- /* The web page. It keeps its jobs and stock on one volume, so there is one replica. */}}
{{- if .Values.web.enabled }}
{{- $name := include "islenest.name" . }}
{{- $hosts := concat (list (print $name "-web")) .Values.web.allowedHosts }}
{{- /* An upgrade with --reuse-values may bring no web.storage. */}}
{{- $storage := .Values.web.storage | default (dict "size" "2Gi") }}
{{- $claim := dict "persistentVolumeClaim" (dict "claimName" (print $name "-web")) }}
{{- $pod := dict
  "root" . "component" "web" "values" (merge (dict "replicas" 1) .Values.web) "command" "serve"
  "env" (dict
    "ISLENEST_HOST" "0.0.0.0"
    "ISLENEST_PORT" 8080
    "ISLENEST_DATA" "/data"
    "ISLENEST_ALLOWED_HOSTS" (join "," $hosts)
    "ISLENEST_SERVER" (print $name "-coordinator:7400"))
  "data" (empty $storage.size | ternary (dict "emptyDir" (dict)) $claim)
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
{{- with $storage.size }}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {{- include "islenest.metadata" (list $ "web") | nindent 2 }}
  # The shop's jobs outlive an uninstall, as NATS's volumes do.
  annotations: {helm.sh/resource-policy: keep}
spec:
  accessModes: [ReadWriteOnce]
  {{- with $storage.className }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests:
      storage: {{ . }}
{{- end }}
{{- end }}
