package main

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/volumeter"
)

// device is what only the installer knows. Without it, pulses stay pulses.
type device struct {
	sensorTypes    [4]volumeter.SensorType
	litersPerPulse [2]float64
}

// deviceEntry has slices, because encoding/json drops what does not fit an array.
type deviceEntry struct {
	DevEUI         string                 `json:"dev_eui"`
	SensorTypes    []volumeter.SensorType `json:"sensor_types"`
	LitersPerPulse []float64              `json:"liters_per_pulse"`
}

// loadDevices returns the devices by DevEUI, from a file such as
//
//	[{"dev_eui": "70b3d57ed0000001", "sensor_types": ["", "DN20", "", "DN25"]},
//	 {"dev_eui": "70b3d57ed0000002", "liters_per_pulse": [10, 0.5]}]
func loadDevices(path string) (map[string]device, error) {
	if path == "" {
		return nil, nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	devices, offset, err := parseDevices(data)
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, 1+bytes.Count(data[:offset], []byte("\n")), err)
	}
	return devices, nil
}

// parseDevices gives with an error the offset of the bad syntax, or of the bad entry.
func parseDevices(data []byte) (devices map[string]device, offset int64, err error) {
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, 0, errors.New("save the file as UTF-8")
	}
	// Only Unmarshal counts a syntax error's offset from the start of the file.
	if syntax := new(json.SyntaxError); errors.As(json.Unmarshal(data, new(json.RawMessage)), &syntax) {
		return nil, max(syntax.Offset-1, 0), syntax
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if start, _ := decoder.Token(); start != json.Delim('[') {
		return nil, decoder.InputOffset(), errors.New("want a list of devices in square brackets")
	}
	devices = map[string]device{}
	for decoder.More() {
		offset = int64(len(data) - len(bytes.TrimLeft(data[decoder.InputOffset():], ", \t\r\n")))
		var entry deviceEntry
		if err := decoder.Decode(&entry); err != nil {
			return nil, offset, err
		}
		eui := strings.ToLower(entry.DevEUI)
		if _, repeated := devices[eui]; repeated {
			return nil, offset, fmt.Errorf("device %q is listed twice", eui)
		}
		if devices[eui], err = entry.device(); err != nil {
			return nil, offset, fmt.Errorf("device %q: %w", eui, err)
		}
	}
	return devices, 0, nil
}

func (e deviceEntry) device() (device, error) {
	var d device
	switch eui, err := hex.DecodeString(e.DevEUI); {
	case err != nil || len(eui) != 8:
		return d, errors.New("dev_eui must be 16 hex digits")
	case copy(d.sensorTypes[:], e.SensorTypes) < len(e.SensorTypes):
		return d, errors.New("sensor_types has more than 4 entries")
	case copy(d.litersPerPulse[:], e.LitersPerPulse) < len(e.LitersPerPulse):
		return d, errors.New("liters_per_pulse has more than 2 entries")
	case slices.Min(d.litersPerPulse[:]) < 0:
		return d, errors.New("liters_per_pulse is negative")
	}
	return d, nil
}
