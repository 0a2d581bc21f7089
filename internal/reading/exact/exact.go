// Package exact does arithmetic without the errors that float64 adds.
package exact

// IsFactor reports whether f can be the worth of a pulse. The range is that of
// the settings in the built-in specs: above zero, and with any count still finite.
func IsFactor(f float64) bool { return f >= 1e-38 && f <= 3.4e38 }
