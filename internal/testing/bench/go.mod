module github.com/meterwire/meterwire/internal/testing/bench

go 1.25.0

require (
	github.com/go-restruct/restruct v1.2.0-alpha
	github.com/google/go-cmp v0.7.0
	github.com/kaitai-io/kaitai_struct_go_runtime v0.11.0
	github.com/lunixbochs/struc v0.0.0-20241101090106-8d528fa2c543
	github.com/meterwire/meterwire v0.0.0
	github.com/sigurn/crc16 v0.0.0-20240131213347-83fcde1e29d1
)

require (
	github.com/pkg/errors v0.8.1 // indirect
	github.com/tdewolff/parse/v2 v2.8.20 // indirect
	go.yaml.in/yaml/v4 v4.0.0 // indirect
	golang.org/x/text v0.37.0 // indirect
)

replace github.com/meterwire/meterwire => ../../..
