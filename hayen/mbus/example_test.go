package mbus_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/hayen/mbus"
)

func ExampleDecode() {
	data, _ := hex.DecodeString("7221436587e53601072a000000" + "041387d61200" + "046d0f0a0533" + "426c0000")
	telegram, err := mbus.Decode(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(telegram.ID, telegram.Medium.Value)
	for _, record := range telegram.Records {
		switch value := record.Value.(type) {
		case mbus.Decimal:
			fmt.Println(record.Quantity, value, record.Unit)
		case mbus.Time, mbus.Text, mbus.Bytes, mbus.Invalid:
			fmt.Println(record.Quantity, value)
		}
	}
	// Output:
	// 87654321 water
	// volume 1234.567 m3
	// date_time 2024-03-05T10:15:00
	// date invalid: the date is not set
}
