package pulse4

import "fmt"

// Counts returns the present count and then the earlier ones, newest first. It
// fails if they go below zero, since a counter that wrapped cannot be told from
// one that was reset.
func (h *History) Counts() ([]uint32, error) {
	counts := append(make([]uint32, 0, 1+len(h.Differences)), h.Counter)
	for i, difference := range h.Differences {
		if uint32(difference) > counts[i] {
			return nil, fmt.Errorf("pulse4: differences[%d] is %d, more than the count of %d", i, difference, counts[i])
		}
		counts = append(counts, counts[i]-uint32(difference))
	}
	return counts, nil
}
