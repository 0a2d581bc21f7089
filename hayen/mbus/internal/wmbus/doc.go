// Package wmbus is the generated codec of the layers around M-Bus application data.
package wmbus

//go:generate go run ../../../../cmd/meterwire-gen --out . ../../../../spec/wmbus.yaml
