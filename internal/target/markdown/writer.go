package markdown

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// writer collects the blocks of a page. Its arguments are Markdown already.
type writer struct {
	out bytes.Buffer
	// slugs counts the headings that would have the same anchor.
	slugs map[string]int
}

// paragraph adds a block, unless it is empty.
func (w *writer) paragraph(block string) {
	if block == "" {
		return
	}
	if w.out.Len() > 0 {
		w.out.WriteByte('\n')
	}
	w.out.WriteString(block + "\n")
}

// doc adds a user's text.
func (w *writer) doc(s string) {
	for _, block := range paragraphs(s) {
		w.paragraph(block)
	}
}

// heading adds a heading and returns the anchor that GitHub and GitLab give it.
func (w *writer) heading(level int, title string) string {
	w.paragraph(strings.Repeat("#", level) + " " + title)
	slug := strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, title)
	if w.slugs == nil {
		w.slugs = map[string]int{}
	}
	earlier := w.slugs[slug]
	w.slugs[slug]++
	if earlier > 0 {
		return fmt.Sprintf("%s-%d", slug, earlier)
	}
	return slug
}

// table adds a table, less the columns that are empty in every row.
func (w *writer) table(header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	lines := slices.Repeat([]string{"|"}, len(rows)+2)
	for column, title := range header {
		if !slices.ContainsFunc(rows, func(row []string) bool { return row[column] != "" }) {
			continue
		}
		lines[0] += " " + title + " |"
		lines[1] += "---|"
		for i, row := range rows {
			lines[i+2] += strings.TrimRight(" "+row[column], " ") + " |"
		}
	}
	w.paragraph(strings.Join(lines, "\n"))
}

// fenced adds a code block. No line may start with a backtick.
func (w *writer) fenced(language string, lines []string) {
	w.paragraph("```" + language + "\n" + strings.Join(lines, "\n") + "\n```")
}
