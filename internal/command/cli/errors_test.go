package cli

import (
	"errors"
	"fmt"
	"testing"
)

func TestAWarningHidesNoFailure(t *testing.T) {
	w, failure := Warningf("odd"), errors.New("bad")
	for err, want := range map[error]bool{
		nil: false, failure: false, w: true,
		fmt.Errorf("device 1: %w", errors.Join(w, w)):       true,
		fmt.Errorf("device 1: %w", errors.Join(w, failure)): false,
	} {
		if IsWarning(err) != want {
			t.Errorf("IsWarning(%q) = %v", err, !want)
		}
	}
}
