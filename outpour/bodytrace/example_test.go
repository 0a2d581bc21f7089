package bodytrace_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/bodytrace"
)

// A server answers a unit's first message by setting its clock.
func Example() {
	// This stands in for BodyTrace.
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		fmt.Println(r.Method, r.URL.Path, string(body))
	}))
	defer server.Close()
	client := &bodytrace.Client{Username: "user", Password: "secret", BaseURL: server.URL}

	hook, err := bodytrace.ParseWebhook([]byte(`{"imei": 13777007479619, "ts": 1438957805000, "data": "AQAAMQIAAQEPAQMAAQAGzA=="}`))
	if err != nil {
		log.Fatal(err)
	}
	if assembly, ok := hook.Message.(*outpour.FinalAssembly); ok {
		update, err := outpour.NewClockUpdate(1, assembly, hook.ReceivedAt)
		if err != nil {
			log.Fatal(err)
		}
		if err := client.Send(context.Background(), hook.IMEI, update); err != nil {
			log.Fatal(err)
		}
	}
	// Output: POST /1/device/013777007479619/incomingmessage {"data":"AQABEBsOANo="}
}

func ExampleModemStatus() {
	status := bodytrace.ModemStatus(0xa3)
	fmt.Println(status, status.Done(), status.Failed())
	// Output: provisioning error (0xa3) true true
}
