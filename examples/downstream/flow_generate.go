package flow

//go:generate go tool meterwire-gen flow.yaml
