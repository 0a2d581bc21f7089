package c1219

import (
	"errors"

	"github.com/meterwire/meterwire"
)

// Downlink is a message to an endpoint: a [*Request] or an [*Abort].
type Downlink interface {
	meterwire.Message
	isDownlink()
}

// Uplink is a message from an endpoint: a [*Response].
type Uplink interface {
	meterwire.Message
	isUplink()
}

func (*Request) isDownlink() {}
func (*Abort) isDownlink()   {}
func (*Response) isUplink()  {}

// DecodeDownlink decodes a request or an abort with the default profile.
func DecodeDownlink(data []byte) (Downlink, error) { return new(DownlinkDecoder).Decode(data) }

// DecodeUplink decodes a response with the default profile.
func DecodeUplink(data []byte) (Uplink, error) { return new(UplinkDecoder).Decode(data) }

// DownlinkDecoder decodes downlinks with a profile. The zero value has the default one.
type DownlinkDecoder struct{ Profile Profile }

// UplinkDecoder decodes uplinks with a profile. The zero value has the default one.
type UplinkDecoder struct{ Profile Profile }

// Decode decodes a request or an abort into a new message.
func (d *DownlinkDecoder) Decode(data []byte) (Downlink, error) {
	var m Downlink = new(Request)
	err := decode(m.(message), data, &d.Profile)
	if errors.Is(err, meterwire.ErrConstant) {
		m = new(Abort)
		err = decode(m.(message), data, &d.Profile)
	}
	if err != nil {
		return nil, dispatchError("Downlink", err)
	}
	return m, nil
}

// Decode decodes a response into a new message.
func (d *UplinkDecoder) Decode(data []byte) (Uplink, error) {
	m := new(Response)
	if err := decode(m, data, &d.Profile); err != nil {
		return nil, dispatchError("Uplink", err)
	}
	return m, nil
}

// dispatchError names the direction, unless the header did choose a message.
func dispatchError(direction string, err error) error {
	var e *meterwire.Error
	if !errors.As(err, &e) || errors.Is(err, ErrMalformedBody) || e.Message == profileName {
		return err
	}
	if errors.Is(err, meterwire.ErrConstant) {
		e.Err = meterwire.ErrUnknownMessage
	}
	return errorIn(direction, e)
}
