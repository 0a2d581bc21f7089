package wire

import "github.com/meterwire/meterwire"

// SetText sets *s to the text in b. It allocates only if that is a change.
func SetText(s *string, b []byte) {
	if *s != string(b) {
		*s = string(b)
	}
}

// Unpad returns b without the pad bytes at its end.
func Unpad(b []byte, pad byte) []byte {
	for len(b) > 0 && b[len(b)-1] == pad {
		b = b[:len(b)-1]
	}
	return b
}

// PutPadded fills b, which is at offset at, with text and then pad.
func PutPadded(b []byte, at int, text string, pad byte) *Fault {
	if fault := CheckPadded(at, text, len(b), pad); fault != nil {
		return fault
	}
	for i := copy(b, text); i < len(b); i++ {
		b[i] = pad
	}
	return nil
}

// CheckPadded refuses text that a padded field of size bytes would not give back.
func CheckPadded(at int, text string, size int, pad byte) *Fault {
	switch {
	case len(text) > size:
		return newFault(meterwire.ErrRange, at, "the text has %d bytes, and %d fit", len(text), size)
	case text != "" && text[len(text)-1] == pad:
		return newFault(meterwire.ErrRange, at, "the text ends in %#02x, which would be taken for padding", pad)
	}
	return nil
}
