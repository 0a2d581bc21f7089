package main

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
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
	entries, err := readEntries(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	devices := make(map[string]device, len(entries))
	for _, entry := range entries {
		eui := strings.ToLower(entry.DevEUI)
		if _, repeated := devices[eui]; repeated {
			return nil, fmt.Errorf("%s: device %q is listed twice", path, eui)
		}
		if devices[eui], err = entry.device(); err != nil {
			return nil, fmt.Errorf("%s: device %q: %w", path, eui, err)
		}
	}
	return devices, nil
}

func readEntries(path string) ([]deviceEntry, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("save the file as UTF-8")
	}
	var entries []deviceEntry
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&entries); err != nil {
		return nil, err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("text follows the list of devices")
	}
	return entries, nil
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
