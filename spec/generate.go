package spec

//go:generate go run ../cmd/meterwire-gen --target md --out ../docs/reference *.yaml
