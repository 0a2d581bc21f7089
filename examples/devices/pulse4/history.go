package pulse4

import "fmt"

// Counts returns the present count and then the earlier ones, newest first. It
// fails if they go below zero, since a counter that wrapped cannot be told from
// one that was reset.
func (h *History) Counts() ([]uint32, error) {
	counts := []uint32{h.Counter}
	for i, count := range h.AppendEarlierCounts(nil) {
		if count < 0 {
			return nil, fmt.Errorf("pulse4: differences[%d] is %d, more than the count of %d", i, h.Differences[i], counts[i])
		}
		counts = append(counts, uint32(count))
	}
	return counts, nil
}
