# The least that solves a job: four small pods, for a trial on a laptop's cluster.
coordinator:
  resources:
    requests: { cpu: 50m, memory: 128Mi }
mainIsland:
  resources:
    requests: { cpu: 100m, memory: 128Mi }
secondaryIsland:
  replicas: 0
evaluator:
  replicas: 1
  resources:
    requests: { cpu: 500m, memory: 256Mi }
    limits: { cpu: 1, memory: 2Gi }
nats:
  storage:
    size: 1Gi
  resources:
    requests: { cpu: 50m, memory: 64Mi }
