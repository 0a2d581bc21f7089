package syntax

import (
	"iter"
	"strings"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Reporter collects diagnostics and suggests corrections.
type Reporter struct{ diag.List }

// MaxSuggestions keeps a spec of many unknown names from taking quadratic time.
const MaxSuggestions = 100

// Suggest returns the end of a message about an unknown name: the candidate
// that it is most likely a misspelling of, or nothing.
func (r *Reporter) Suggest(name string, candidates iter.Seq[string]) string {
	if len(r.List) > MaxSuggestions || len(name) > maxNameLength {
		return ""
	}
	limit := min(max(len(name)/3, 1), 3)
	best, least := "", limit+1
	for candidate := range candidates {
		if len(candidate) > len(name)+limit || len(name) > len(candidate)+limit {
			continue
		}
		d := editDistance(strings.ToLower(name), strings.ToLower(candidate))
		if d < len(name) && (d < least || d == least && candidate < best) {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + printable.Quote(best) + "?"
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(old[j], row[j-1], old[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = old[j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
