package simulator

import (
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/meterwire/meterwire/outpour"
)

// Uplink is a message from a unit, as the network receives it.
type Uplink struct {
	IMEI string
	// ReceivedAt is the true time, whatever the unit's clock says.
	ReceivedAt time.Time
	Message    outpour.Uplink
}

// Webhook returns the JSON body in which BodyTrace would post the message. Its
// signal strength is made up.
func (u Uplink) Webhook() ([]byte, error) {
	deviceID, err := strconv.ParseUint(u.IMEI, 10, 64)
	if err != nil {
		return nil, fmt.Errorf("outpour simulator: IMEI: %w", err)
	}
	packet, err := u.Message.MarshalBinary()
	if err != nil {
		return nil, err
	}
	return json.Marshal(struct {
		DeviceID uint64 `json:"deviceId"`
		Time     int64  `json:"ts"`
		IMEI     string `json:"imei"`
		RSSI     int    `json:"rssi"`
		Data     []byte `json:"data"`
	}{deviceID, u.ReceivedAt.UnixMilli(), u.IMEI, 70, packet})
}
