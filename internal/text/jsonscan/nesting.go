package jsonscan

// Nesting finds the end of an array or object that arrives in pieces. It follows only
// brackets and quotes, and leaves the rest of the syntax to [Parser.Parse].
type Nesting struct {
	depth             int
	open              []byte // the outer MaxDepth brackets that are not closed yet
	inString, escaped bool
}

// Reset makes n ready for another value.
func (n *Nesting) Reset() { *n = Nesting{open: n.open[:0]} }

// Follow reads the next piece, up to the bracket that closes the value. The first piece
// must start with the one that opens it.
func (n *Nesting) Follow(text []byte) (end int, closed bool) {
	for at := 0; at < len(text); at++ {
		if n.inString && !n.escaped {
			if at = skipPlain(text, at); at == len(text) {
				break
			}
		}
		switch c := text[at]; {
		case n.escaped:
			n.escaped = false
		case c == '"':
			n.inString = !n.inString
		case n.inString:
			n.escaped = c == '\\'
		case c == '{' || c == '[':
			if n.depth++; n.depth <= MaxDepth {
				n.open = append(n.open, c)
			}
		case c == '}' || c == ']':
			n.depth--
			if n.open = n.open[:min(n.depth, MaxDepth)]; n.depth == 0 {
				return at + 1, true
			}
		}
	}
	return len(text), false
}

// InString reports whether the last piece ended in a string.
func (n *Nesting) InString() bool { return n.inString }

// InArray reports whether the innermost value that is still open is an array.
func (n *Nesting) InArray() bool { return len(n.open) > 0 && n.open[len(n.open)-1] == '[' }

// CutScalar returns what follows the string, number, boolean or null that text starts with.
func CutScalar(text []byte) (rest []byte, found bool) {
	var end int
	var reason string
	if byteAt(text, 0) == '"' {
		_, end, reason = (&Parser{MendText: true, text: text}).scanString(1)
	} else {
		_, end, reason = scanBare(text, 0)
	}
	if reason != "" {
		return text, false
	}
	return text[skipSpace(text, end):], true
}
