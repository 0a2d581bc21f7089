package meaning

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// table is a checked entry of "tables". Its keys are resolved at each use, since they may be names of an enum.
type table struct {
	*syntax.Table
	values []value
	faulty bool
}

// row gives a constant for some keys.
type row struct {
	keys  model.Ranges
	value value
}

func (c *checker) declareTables(sources []*syntax.Table) {
	for _, src := range sources {
		t, before := &table{Table: src}, len(c.List)
		if n := len(src.Entries); !src.Broken && (n == 0 || n > maxTableEntries) {
			c.errorf(src.Name.Pos, "a table has 1 to %d entries, and %s has %d", maxTableEntries, src.Name.Text, n)
		}
		shown := &model.Table{Pos: src.Name.Pos, Name: src.Name.Text}
		for _, entry := range src.Entries {
			shown.Entries = append(shown.Entries, model.TableEntry{Key: entry.Key.Text, Value: entry.Value.Text})
			v := words(entry.Value.Text)
			if entry.Number != nil {
				v = constant(entry.Number.Value)
			}
			if t.values = append(t.values, v); v.kind != t.values[0].kind {
				c.errorf(entry.Value.Pos, "the values of %s are either all numbers or all text; put quotes around digits that are text", src.Name.Text)
				break
			}
		}
		c.spec.Tables = append(c.spec.Tables, shown)
		t.faulty, c.tables[src.Name.Text] = src.Broken || len(c.List) > before, t
	}
}

func (s scope) fromTable(t *table, f *syntax.Formula) value {
	if t.faulty {
		panic(abandon{})
	}
	key := s.keep("key", s.wholeNumber(f))
	var rows []row
	for i, entry := range t.Entries {
		keys := s.keysOf(entry.Key, key, f)
		for j, earlier := range rows {
			if slices.ContainsFunc(keys, func(a model.Interval) bool {
				return slices.ContainsFunc(earlier.keys, func(b model.Interval) bool { return a.Contains(b.Min) || b.Contains(a.Min) })
			}) {
				panic(s.failf(entry.Key.Pos, "the key %s overlaps %s", printable.Quote(entry.Key.Text), printable.Quote(t.Entries[j].Key.Text)))
			}
		}
		rows = append(rows, row{keys, t.values[i]})
	}
	return s.lookUp(key, rows)
}

// keysOf returns the numbers that a table's key stands for when the value of f is looked up.
func (s scope) keysOf(key syntax.Word, v value, f *syntax.Formula) model.Ranges {
	first, last := syntax.CutSpan(key.Text)
	low, lowOK := syntax.ParseInt(first)
	high, highOK := syntax.ParseInt(last)
	if lowOK && highOK && low.Cmp(high) <= 0 {
		return model.Ranges{{Min: low, Max: high}}
	}
	if v.enum == nil {
		panic(s.failf(key.Pos, "expected a whole number or a range such as 4..7, found %s; %s has no enum", printable.Quote(key.Text), quote(f)))
	}
	var names []string
	for _, named := range v.enum.Values {
		if names = append(names, named.Name); named.Name == key.Text {
			return named.Numbers()
		}
	}
	panic(s.failf(key.Pos, "enum %s has no value %s%s", v.enum.Name, printable.Quote(key.Text), s.Suggest(key.Text, slices.Values(names))))
}

// lookUp returns the value of the row that has the key. It is absent if none has.
func (s scope) lookUp(key value, rows []row) value {
	if first, values := listed(rows); values != nil {
		index := s.within("key", subtract(key, constant(whole(first))), rat(0), rat(int64(len(values)-1)))
		return s.pick(s.hint, index, values)
	}
	arms := make([]arm, len(rows))
	for i, r := range rows {
		arms[i] = arm{isAmong(key, r.keys), given(r.value)}
	}
	return s.choose(s.hint, arms...)
}

// listed returns the value for each key from the first on, if the keys are few and have no gaps.
func listed(rows []row) (first *big.Int, values []value) {
	var spans []row
	for _, r := range rows {
		for _, span := range r.keys {
			spans = append(spans, row{model.Ranges{span}, r.value})
		}
	}
	slices.SortFunc(spans, func(a, b row) int { return a.keys[0].Min.Cmp(b.keys[0].Min) })
	first = spans[0].keys[0].Min
	next := new(big.Int).Set(first)
	for _, span := range spans {
		if span.keys[0].Min.Cmp(next) != 0 {
			return nil, nil
		}
		for ; span.keys[0].Contains(next); next.Add(next, big.NewInt(1)) {
			if values = append(values, span.value); len(values) > maxPick {
				return nil, nil
			}
		}
	}
	return first, values
}
