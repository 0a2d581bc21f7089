package testenv

import (
	"math"
	"runtime"
	"testing"
)

// FewestAllocations takes the best of some runs, because under -race a pool drops values at random.
func FewestAllocations(work func()) float64 {
	fewest := math.Inf(1)
	for try := 0; try < 200 && fewest > 0; try++ {
		fewest = min(fewest, testing.AllocsPerRun(1, work))
	}
	return fewest
}

// LiveBytes collects garbage, and returns the memory that is still in use.
func LiveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// HeapWatcher is a writer that counts what it is given, and notes the most live memory at any write.
type HeapWatcher struct{ Written, Most int64 }

func (w *HeapWatcher) Write(p []byte) (int, error) {
	w.Written, w.Most = w.Written+int64(len(p)), max(w.Most, LiveBytes())
	return len(p), nil
}
