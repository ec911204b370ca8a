# Survives the loss of any one node of three or more. Needs KEDA and the Prometheus operator.
coordinator:
  replicas: 2
mainIsland:
  replicas: 2
secondaryIsland:
  replicas: 2
evaluator:
  autoscaling:
    mode: keda
    minReplicas: 2
    prometheusUrl: http://prometheus-operated.monitoring:9090
nats:
  replicas: 3
monitoring:
  serviceMonitor: true
  alerts: true
  dashboards: true
