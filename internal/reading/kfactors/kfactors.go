// Package kfactors finds the K factors of Hayen modems, which only their device info has.
package kfactors

import (
	"errors"
	"strconv"
	"strings"
	"sync"

	"github.com/meterwire/meterwire/hayen"
)

// Parse reads K1:K2, as on the label of a pulse unit.
func Parse(text string) (hayen.KFactors, error) {
	first, second, _ := strings.Cut(strings.TrimLeft(text, "Kk"), ":")
	k1, err1 := strconv.ParseInt(first, 10, 64)
	k2, err2 := strconv.ParseInt(second, 10, 64)
	if err1 != nil || err2 != nil || k1 <= 0 || k2 <= 0 {
		return hayen.KFactors{}, errors.New("want two whole numbers above zero, such as 10:100")
	}
	return hayen.KFactors{K1: k1, K2: k2}, nil
}

// maxModems bounds what senders can make a Memory hold.
const maxModems = 1 << 18

// Memory remembers each modem's factors. The zero value is ready, and safe for concurrent use.
type Memory struct {
	mu     sync.Mutex
	modems map[uint32]hayen.KFactors
	// overflowed means that some modem's own factors are forgotten, and so a fallback may be wrong.
	overflowed bool
}

// For returns the factors for a notification, and learns them if it is device info.
// The fallback serves until the modem's device info is seen.
func (m *Memory) For(n *hayen.Notification, fallback hayen.KFactors) hayen.KFactors {
	m.mu.Lock()
	defer m.mu.Unlock()
	k, known := m.modems[n.ModemID]
	if info, ok := n.Payload.(*hayen.DeviceInfo); ok {
		k, _ = info.KFactors()
		if m.modems == nil {
			m.modems = map[uint32]hayen.KFactors{}
		}
		if known || len(m.modems) < maxModems {
			m.modems[n.ModemID] = k
		} else {
			m.overflowed = true
		}
		return k
	}
	if known || m.overflowed {
		return k
	}
	return fallback
}
