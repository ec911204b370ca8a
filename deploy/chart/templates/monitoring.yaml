{{- /* What Prometheus and Grafana need. The alerts and dashboards are the files that Compose mounts too. */}}
{{- define "islenest.monitoringMetadata" -}}
{{ include "islenest.metadata" . }}
{{- with (first .).Values.monitoring.labels }}{{ toYaml . | nindent 2 }}{{ end }}
{{- end }}
# Headless, so that each pod is scraped. The page and NATS have no port of this name.
apiVersion: v1
kind: Service
metadata: {{- include "islenest.metadata" (list . "metrics") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "islenest.release" . | nindent 4 }}
  ports:
    - {name: metrics, port: 9464, targetPort: metrics}
{{- if .Values.monitoring.serviceMonitor }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata: {{- include "islenest.monitoringMetadata" (list . "metrics") | nindent 2 }}
spec:
  selector:
    matchLabels: {{- include "islenest.selector" (list . "metrics") | nindent 6 }}
  endpoints:
    - port: metrics
      interval: 10s
      # The services say which they are in the label `service`, which the operator would overwrite.
      honorLabels: true
      relabelings:
        # The job labels that the alerts expect: islenest-coordinator, -island and -evaluator.
        - action: replace
          sourceLabels: [__meta_kubernetes_pod_container_name]
          targetLabel: job
          replacement: islenest-$1
{{- end }}
{{- if .Values.monitoring.alerts }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata: {{- include "islenest.monitoringMetadata" (list . "alerts") | nindent 2 }}
{{- $rules := .Files.Get "rules.yaml" }}
{{- if and (eq .Values.evaluator.autoscaling.mode "keda") (not .Values.evaluator.autoscaling.minReplicas) }}
{{- /* A fleet that may scale to zero is missed only while work waits for it. */}}
{{- $rules = replace `{state="up"}) == 0` `{state="up"}) == 0 and sum by (namespace) (islenest_island_backlog_tasks) > 0` $rules }}
{{- $rules = replace "islenest-.+" "islenest-(coordinator|island)" $rules }}
{{- end }}
spec: {{- $rules | nindent 2 }}
{{- end }}
{{- if .Values.monitoring.dashboards }}
---
apiVersion: v1
kind: ConfigMap
metadata: {{- include "islenest.monitoringMetadata" (list . "dashboards") | nindent 2 }}
    grafana_dashboard: "1"
data: {{- (.Files.Glob "dashboards/*.json").AsConfig | nindent 2 }}
{{- end }}
