package golang

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// evaluateTags puts each of a union's tags in a variable of its own.
func (fn *function) evaluateTags(f *model.Field, u *model.Union, value func(model.Expr) string) []string {
	tags := make([]string, len(u.Tags))
	for i, tag := range u.Tags {
		name := f.CamelName()
		if ref, ok := tag.(*model.FieldRef); ok {
			name = ref.Field().CamelName()
		}
		code := value(tag)
		tags[i] = fn.name(name + "Tag")
		fn.Linef("%s := %s", tags[i], code)
	}
	return tags
}

// describeTags returns the arguments that show a union's tags in a fault.
func describeTags(u *model.Union, tags []string) string {
	names := make([]string, len(u.Tags))
	for i, tag := range u.Tags {
		names[i] = model.Describe(tag)
	}
	return strconv.Quote(strings.Join(names, ", ")) + ", " + strings.Join(tags, ", ")
}

// switchOnTags writes a switch with chosen for each case and the default, and unmatched if there is no default.
func (fn *function) switchOnTags(u *model.Union, tags []string, chosen func(*model.Struct), unmatched func()) {
	byValue := len(tags) == 1
	looked := make([]bool, len(tags))
	for _, c := range u.Cases {
		for _, match := range c.Matches {
			for i, r := range match {
				byValue = byValue && !r.Any && r.Min == r.Max
				looked[i] = looked[i] || !r.Any
			}
		}
	}
	for i, tag := range tags {
		if !looked[i] {
			fn.Linef("_ = %s", tag)
		}
	}
	header := "switch"
	if byValue {
		header += " " + tags[0]
	}
	fn.block(header, func() {
		for _, c := range u.Cases {
			conditions := make([]string, len(c.Matches))
			for i, match := range c.Matches {
				if conditions[i] = matches(tags, match); byValue {
					conditions[i] = tagLiteral(match[0].Min)
				}
			}
			fn.Linef("case %s:", strings.Join(conditions, ", "))
			fn.scoped(func() { chosen(c.Struct) })
		}
		fn.Linef("default:")
		if u.Default == nil {
			fn.scoped(unmatched)
		} else {
			fn.scoped(func() { chosen(u.Default) })
		}
	})
}

func matches(tags []string, match model.Match) string {
	var conditions []string
	for i, r := range match {
		switch {
		case r.Any:
		case r.Min == r.Max:
			conditions = append(conditions, tags[i]+" == "+tagLiteral(r.Min))
		default:
			conditions = append(conditions, tags[i]+" >= "+tagLiteral(r.Min), tags[i]+" <= "+tagLiteral(r.Max))
		}
	}
	if conditions == nil {
		return "true"
	}
	return strings.Join(conditions, " && ")
}

func tagLiteral(n int64) string {
	if n < 10 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%#02x", n)
}
