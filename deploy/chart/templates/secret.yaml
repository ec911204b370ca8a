{{- /* Random tokens, kept across upgrades. */}}
{{- if not .Values.auth.existingSecret }}
{{- $name := include "islenest.secret" . }}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace $name).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "islenest.release" . | nindent 4 }}
data:
  {{- range list "token" "nats-token" "web-token" }}
  {{ . }}: {{ get $kept . | default (randAlphaNum 40 | b64enc) | quote }}
  {{- end }}
{{- end }}
