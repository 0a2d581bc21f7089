package check_test

import (
	"fmt"
	"strings"
)

// each joins the lines made from a format, with %[1]d from 0 to n-1 and %[2]d one more.
func each(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("%[1]d", fmt.Sprint(i), "%[2]d", fmt.Sprint(i+1)).Replace(format))
	}
	return b.String()
}

// overLimits returns the bad specs that are too long to write out.
func overLimits() []badSpec {
	specs := []badSpec{
		{"meaning too large", complete("messages:\n M: # want the meaning of M is too large\n  fields: [{name: a, type: u8}]\n  readings:\n" +
			strings.Repeat("  - {quantity: leak, value: "+strings.Repeat("a > 1 or ", 60)+"a < 1}\n", 300))},
		{"long formula", complete("- {name: a, value: " + strings.Repeat("1+", 200) + "1} # want the formula is longer than the limit")},
		{"long text", complete("- {name: a, text: '" + strings.Repeat("{1}", 300) + "'} # want more parts than the limit of 256")},
		{"many digits", complete("- {name: a, value: 1" + strings.Repeat("*1e-99", 13) + "} # want needs more than the limit of 1200 digits")},
		{"many names", complete("enums:\n E:\n" + namesUpTo(300) + "messages:\n M:\n  fields:\n  - {name: a, type: u16, enum: E}\n" +
			"  - {name: b, text: '{a}'} # want text cannot show the names of E\n")},
		{"file size", "meterwire: 1 # want larger than the limit of 1048576 bytes\n" + strings.Repeat("#", 1<<20)},
		{"not text", "meterwire: 1\npackage: \xff # want byte 0xff is not UTF-8\n"},
		{"YAML nesting", "doc: " + strings.Repeat("[", 300) + strings.Repeat("]", 300) + " # want nested deeper than the limit of 256\n"},
		{"alias bomb", "a: [&a0 x, " + each(30, "&a%[2]d [*a%[1]d, *a%[1]d], ") + "] # want aliases expand to more than the limit\n"},
		{"name length", "- {name: " + strings.Repeat("a", 101) + ", type: u8} # want longer than the limit of 100 characters"},
		{"expression length", "- {name: a, type: bytes, size: 1" + strings.Repeat(" + 1", 200) + "} # want longer than the limit of 256"},
		{"expression nesting", "- {name: a, type: bytes, size: " + strings.Repeat("(", 40) + "1" + strings.Repeat(")", 40) + "} # want deeper than the limit of 32"},
		{"struct nesting", "structs:\n S0: {fields: []}\n" + each(63, " S%[2]d: {fields: [{name: a, type: S%[1]d}]}\n") +
			"messages: {M: {fields: [{name: a, type: S63}]}} # want deeper than the limit of 64 levels\n"},
		{"doubling structs", "structs:\n S0: {fields: []}\n" + each(12, " S%[2]d: {fields: [{name: a, type: S%[1]d}, {name: b, type: S%[1]d}]}\n") +
			"messages: {M: {fields: [{name: a, type: S12}, {name: b, type: S12}]}} # want more than the limit of 10000 fields\n"},
		{"cases", "- {name: t, type: u16}\n- {name: v, switch: t, cases: {" + each(4097, "%[1]d: M, ") + "}} # want from 1 to 4096 entries"},
		{"checksums", "- {name: a, type: u8}\n" + each(64, "- {name: c%[1]d, type: u8, checksum: {algorithm: xor, over: a}}\n") +
			"- {name: last, type: u8, checksum: {algorithm: xor, over: a}} # want more than the limit of 64 checksums"},
		{"ranges of cases", "enums: {E: {\"" + each(100, "%[1]d0, ") + "5\": a}}\nmessages: {M: {fields: [{name: t, type: u16, enum: E}, {name: v, switch: [t, t], cases: {a a: M}}]}} # want more than the limit of 4096 ranges\n"},
		{"arguments", each(33, "- {name: f%[1]d, type: bool}\n") + "- {name: s, fields: [" + each(33, "{name: g%[1]d, type: u8, if: f%[1]d}, ") + "]} # want more than the limit of 32 values from outside"},
		{"imported files", "import: [" + each(65, "empty%[1]d, ") + "] # want more than the limit of 64 files\n"},
		{"imported bytes", "import: [large1, large2] # want larger than the limit of 1048576 bytes in all\n"},
		{"repeated conditions", "- {name: f0, type: u8}\n- {name: f1, type: u8, if: " + strings.Repeat("f0 + ", 100) + "1 > 9}\n" +
			"- {name: f2, type: u8, if: (f1 otherwise 0) > (f1 otherwise 1)}\n- {name: f3, type: u8, count: f2 otherwise 0} # want the condition of f2 is too long"},
		{"trailer", "- {name: a, type: bool}\n- {name: r, type: bytes, size: rest} # want more than 32 of them vary\n" + each(33, "- {name: f%[1]d, type: u8, if: a}\n")},
	}
	for i := range specs {
		specs[i].text = complete(specs[i].text)
	}
	return specs
}

func namesUpTo(n int) string {
	var names strings.Builder
	for i := range n {
		fmt.Fprintf(&names, "  %d: v%[1]d\n", i)
	}
	return names.String()
}
