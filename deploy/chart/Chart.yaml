apiVersion: v2
name: islenest
description: A nesting engine's coordinator, islands and evaluators, on NATS JetStream
type: application
version: 0.2.0
appVersion: 0.2.0
kubeVersion: ">=1.27.0-0"
