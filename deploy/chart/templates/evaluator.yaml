{{- /* The evaluators. Their Service is headless: islands look up every address, and balance the load themselves. */}}
{{- $pod := dict
  "root" . "component" "evaluator" "values" .Values.evaluator "command" "evaluator"
  "autoscaled" (ne .Values.evaluator.autoscaling.mode "none")
  "env" (dict "ISLENEST_METRICS" "0.0.0.0:9464" "ISLENEST_THREADS" (include "islenest.threads" .))
  "ports" (dict "grpc" 7401 "metrics" 9464) "probe" "metrics" "secrets" (dict) "mounts" (dict) }}
{{- include "islenest.servesGrpc" $pod }}
{{ include "islenest.deployment" $pod }}
---
apiVersion: v1
kind: Service
metadata: {{- include "islenest.metadata" (list . "evaluator") | nindent 2 }}
spec:
  clusterIP: None
  selector: {{- include "islenest.selector" (list . "evaluator") | nindent 4 }}
  ports:
    - {name: grpc, port: 7401, targetPort: grpc}
