// Package codecs holds no Go code. Its folder has the LoRaWAN payload codecs for
// H2O Degree and Volumeter, ready to paste into a network server; see docs/javascript.md.
package codecs

//go:generate go run ../cmd/meterwire-gen --target js --out . ../spec/h2odegree.yaml ../spec/volumeter.yaml
