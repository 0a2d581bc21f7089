package wire

// Frames describes how to find a message in a stream.
type Frames struct {
	MaxSize int
	// A frame's first byte, and-ed with Mask, is First. This saves decoding at every offset.
	Mask, First byte
}

// Split does the work of a bufio.SplitFunc. Decode returns the size of the frame
// at the start of its argument.
func (f Frames) Split(data []byte, atEOF bool, decode func([]byte) (int, *Fault)) (advance int, frame []byte, err error) {
	for at, b := range data {
		if b&f.Mask != f.First {
			continue
		}
		window := data[at:]
		window = window[:min(len(window), f.MaxSize)]
		size, fault := decode(window)
		switch {
		case fault == nil:
			return at + size, window[:size], nil
		case fault.end == len(window) && len(window) < f.MaxSize && !atEOF:
			return at, nil, nil
		}
	}
	return len(data), nil, nil
}
