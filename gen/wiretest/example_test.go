package wiretest_test

import (
	"fmt"
	"net/netip"
	"testing"

	"github.com/meterwire/meterwire/gen/wiretest"
)

// A generated test builds the value of a field with "external: net/netip.Addr" like this.
func ExampleExternal() {
	t := new(testing.T) // the running test
	fmt.Println(wiretest.External[netip.Addr](t, "c0000201"))
	// Output: 192.0.2.1
}
