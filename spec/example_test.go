package spec_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/meterwire/meterwire/spec"
)

func Example() {
	src, err := spec.FS.ReadFile("volumeter.yaml")
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(string(src)) {
		if strings.HasPrefix(line, "package:") {
			fmt.Print(line)
		}
	}
	// Output: package: volumeter
}
