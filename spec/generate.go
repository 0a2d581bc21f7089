package spec

//go:generate go run ../cmd/meterwire-gen --target md --out ../docs/reference *.yaml
//go:generate go run ../cmd/meterwire-gen --target js --out ../codecs h2odegree.yaml volumeter.yaml
//go:generate go run ../cmd/meterwire-gen --target lua --out ../wireshark hayen.yaml
