package meaning_test

import (
	"encoding/binary"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/gen/dynamic"
)

// All targets run the programs that this package makes, so their agreement cannot show a
// fault in it. Here random formulas are worked out as the manual defines them, with plain
// fractions and none of the lowering's bounds, scales or hoisting.

var formulas = flag.Int("formulas", 300, "how many random formulas to try")

const layout = `meterwire: 1
package: p
endian: big
tables: {Dense: {0: 2.5, 1..2: -3, 3: 0}, Sparse: {-1: 7, 2..200: 0.125}}
messages:
  M:
    fields:
      - {name: a, type: u8}
      - {name: b, type: i16, scale: 0.1, offset: -3}
      - {name: c, type: u8, sentinel: 255, scale: -1/3}
      - {name: d, type: i64}
      - {name: e, type: u48, scale: 1/256}
      - {name: f, type: f32}
      - {name: g, type: i8}
      - {name: xs, type: i16, sentinel: 2, scale: 0.25, total_size: rest}
      - {name: ys, each: xs, value: "%s"}
      - {name: result, value: "%s"}
      - {name: results, each: "%s", value: "%s"}
`

// world holds the values of the names. A nil number is absent.
type world struct {
	fields map[string]*big.Rat
	// xs is the list in the packet, and items is the one that "each" goes through.
	xs, items []*big.Rat
	index     int
}

func (w world) at(index int) world {
	w.index = index
	return w
}

// inXs returns the world of an item of xs or ys.
func (w world) inXs(index int) world {
	w.items = w.xs
	return w.at(index)
}

// formula is text and its meaning. A truth value is 0 or 1.
type formula struct {
	text  string
	value func(world) *big.Rat
}

func whole(n int64) *big.Rat { return big.NewRat(n, 1) }

func truth(holds bool) *big.Rat { return whole(map[bool]int64{true: 1}[holds]) }

func floor(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

func neg(x *big.Rat) *big.Rat    { return new(big.Rat).Neg(x) }
func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

func round(x *big.Rat) *big.Rat {
	return mul(floor(add(new(big.Rat).Abs(x), big.NewRat(1, 2))), whole(int64(x.Sign())))
}

// strict returns a formula that is absent if one of its operands is.
func strict(format string, apply func(x ...*big.Rat) *big.Rat, operands ...formula) formula {
	var texts []any
	for _, f := range operands {
		texts = append(texts, f.text)
	}
	return formula{fmt.Sprintf(format, texts...), func(w world) *big.Rat {
		var values []*big.Rat
		for _, f := range operands {
			if values = append(values, f.value(w)); values[len(values)-1] == nil {
				return nil
			}
		}
		return apply(values...)
	}}
}

func choice(format string, cond, then, otherwise formula) formula {
	return formula{fmt.Sprintf(format, cond.text, then.text, otherwise.text), func(w world) *big.Rat {
		switch holds := cond.value(w); {
		case holds == nil:
			return nil
		case holds.Sign() != 0:
			return then.value(w)
		}
		return otherwise.value(w)
	}}
}

func literal(text string) formula {
	r, _ := new(big.Rat).SetString(text)
	return formula{text, func(world) *big.Rat { return r }}
}

type maker struct {
	*rand.Rand
	inEach bool
	ys     *formula
}

func oneOf[T any](m maker, options ...T) T { return options[m.IntN(len(options))] }

func (m maker) constant() formula {
	return literal(oneOf(m, "0", "0", "1", "-1", "2", "3", "7", "0.5", "-0.3", "100", "255", "1e9", "1e-7"))
}

func (m maker) leaf() formula {
	switch n := m.IntN(12); {
	case n < 2:
		return m.constant()
	case n < 5 && m.inEach:
		return formula{"item", func(w world) *big.Rat { return w.items[w.index] }}
	case n == 6 && m.inEach:
		return formula{"count", func(w world) *big.Rat { return whole(int64(len(w.items))) }}
	case n < 6 && m.inEach:
		return formula{"index", func(w world) *big.Rat { return whole(int64(w.index)) }}
	}
	name := oneOf(m, "a", "a", "b", "b", "c", "c", "d", "e", "f", "g", "g")
	return formula{name, func(w world) *big.Rat { return w.fields[name] }}
}

func (m maker) comparison(x, y formula) formula {
	op := oneOf(m, "==", "!=", "<", "<=", ">", ">=")
	return strict("%s "+op+" %s", func(v ...*big.Rat) *big.Rat {
		order := v[0].Cmp(v[1])
		return truth(map[string]bool{"==": order == 0, "!=": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0}[op])
	}, x, y)
}

func (m maker) condition(depth int) formula {
	switch n := m.IntN(8); {
	case depth <= 0 || n < 2:
		return m.comparison(m.leaf(), m.constant())
	case n == 2:
		return m.comparison(m.constant(), m.leaf())
	case n == 3:
		return choice("(%s and %s)%.0s", m.condition(depth-1), m.condition(depth-1), literal("0"))
	case n == 4:
		return choice("(%s or %.0s%s)", m.condition(depth-1), literal("1"), m.condition(depth-1))
	case n == 5:
		return strict("(not %s)", func(v ...*big.Rat) *big.Rat { return truth(v[0].Sign() == 0) }, m.condition(depth-1))
	case n == 6:
		x := m.number(depth - 1)
		return formula{"present(" + x.text + ")", func(w world) *big.Rat { return truth(x.value(w) != nil) }}
	}
	return m.comparison(m.number(depth-1), m.number(depth-1))
}

func (m maker) number(depth int) formula {
	if depth <= 0 {
		return m.leaf()
	}
	x, y := m.number(depth-1), m.number(m.IntN(depth))
	switch m.IntN(20) {
	case 17, 18:
		return m.ofBits(x, y)
	case 0:
		return strict("(%s + %s)", func(v ...*big.Rat) *big.Rat { return add(v[0], v[1]) }, x, y)
	case 1:
		return strict("(%s - %s)", func(v ...*big.Rat) *big.Rat { return add(v[0], neg(v[1])) }, x, y)
	case 2:
		return strict("(%s * %s)", func(v ...*big.Rat) *big.Rat { return mul(v[0], v[1]) }, x, y)
	case 3:
		return strict("(%s / %s if %[2]s != 0)", func(v ...*big.Rat) *big.Rat {
			if v[1].Sign() == 0 {
				return nil
			}
			return new(big.Rat).Quo(v[0], v[1])
		}, x, y)
	case 4:
		return strict("floor(%s)", func(v ...*big.Rat) *big.Rat { return floor(v[0]) }, x)
	case 5:
		return strict("ceil(%s)", func(v ...*big.Rat) *big.Rat { return neg(floor(neg(v[0]))) }, x)
	case 6:
		return strict("round(%s, 1)", func(v ...*big.Rat) *big.Rat { return mul(round(mul(v[0], whole(10))), big.NewRat(1, 10)) }, x)
	case 7:
		return strict("(round(%s) %% (a + 1))%.0s", func(v ...*big.Rat) *big.Rat {
			return new(big.Rat).SetInt(new(big.Int).Mod(round(v[0]).Num(), add(v[1], whole(1)).Num()))
		}, x, formula{"a", func(w world) *big.Rat { return w.fields["a"] }})
	case 8:
		return strict("abs(%s)", func(v ...*big.Rat) *big.Rat { return new(big.Rat).Abs(v[0]) }, x)
	case 9:
		name := oneOf(m, "min", "max")
		return strict(name+"(%s, %s)", func(v ...*big.Rat) *big.Rat { return fold(name, v) }, x, y)
	case 10, 11:
		return choice("(%[2]s if %[1]s else %[3]s)", m.condition(depth-1), x, y)
	case 12:
		return choice("(%.0s%s otherwise %s)", formula{value: func(w world) *big.Rat { return truth(x.value(w) != nil) }}, x, y)
	case 13:
		if m.IntN(2) == 0 {
			return strict("Dense[floor(%s)]", func(v ...*big.Rat) *big.Rat {
				return map[string]*big.Rat{"0": big.NewRat(5, 2), "1": whole(-3), "2": whole(-3), "3": whole(0)}[floor(v[0]).RatString()]
			}, x)
		}
		return strict("Sparse[floor(%s)]", func(v ...*big.Rat) *big.Rat {
			if key := floor(v[0]); key.Cmp(whole(2)) >= 0 && key.Cmp(whole(200)) <= 0 {
				return big.NewRat(1, 8)
			}
			return map[string]*big.Rat{"-1": whole(7)}[floor(v[0]).RatString()]
		}, x)
	}
	return m.ofList(x)
}

func (m maker) ofBits(x, y formula) formula {
	integer := func(r *big.Rat) *big.Int { return floor(r).Num() }
	places := func(r *big.Rat) uint { return uint(new(big.Int).Mod(integer(r), big.NewInt(40)).Uint64()) }
	of := func(format string, apply func(n *big.Int, places uint) *big.Int) formula {
		return strict(format, func(v ...*big.Rat) *big.Rat { return new(big.Rat).SetInt(apply(integer(v[0]), places(v[1]))) }, x, y)
	}
	return oneOf(m,
		of("(floor(%s) << (floor(%s) %% 40))", new(big.Int).Lsh),
		of("(floor(%s) >> (floor(%s) %% 40))", new(big.Int).Rsh),
		of("(floor(%s) & (floor(%s) %% 40))", func(n *big.Int, mask uint) *big.Int { return new(big.Int).And(n, big.NewInt(int64(mask))) }),
		of("signed(floor(%s), floor(%s) %% 40 + 1)", func(n *big.Int, top uint) *big.Int {
			low := new(big.Int).And(n, big.NewInt(1<<40-1)).Int64()
			return big.NewInt(low << (63 - top) >> (63 - top))
		}))
}

// selected returns the values that are above 0.1.
func selected(values []*big.Rat) []*big.Rat {
	return slices.DeleteFunc(slices.Clone(values), func(v *big.Rat) bool { return v == nil || v.Cmp(big.NewRat(1, 10)) <= 0 })
}

func (m maker) ofList(x formula) formula {
	name, item := "xs", func(w world) *big.Rat { return w.xs[w.index] }
	if m.ys != nil && m.IntN(2) == 0 {
		name, item = "ys", func(w world) *big.Rat { return m.ys.value(w.inXs(w.index)) }
	}
	over := func(w world, from, to int, of func(world) *big.Rat) (values []*big.Rat) {
		for i := from; i < to; i++ {
			values = append(values, of(w.at(i)))
		}
		return values
	}
	how := oneOf(m, "sum", "min", "max", "first", "last")
	switch n := m.IntN(7); {
	case n == 0 && m.inEach:
		return formula{"running_sum(" + x.text + ")", func(w world) *big.Rat { return fold("sum", over(w, 0, w.index+1, x.value)) }}
	case n == 1 && m.inEach:
		return formula{"remaining_sum(" + x.text + ")", func(w world) *big.Rat { return fold("sum", over(w, w.index, len(w.items), x.value)) }}
	case n == 2 && m.inEach:
		return formula{name + "[index]", item}
	case n <= 3:
		return formula{name + "[floor(" + x.text + ")]", func(w world) *big.Rat {
			if i := x.value(w); i != nil && i.Sign() >= 0 && i.Cmp(whole(int64(len(w.xs)))) < 0 {
				return item(w.at(int(floor(i).Num().Int64())))
			}
			return nil
		}}
	case n == 5:
		return formula{"[v for v in " + name + " if v > 0.1][a % 3]", func(w world) *big.Rat {
			if values, i := selected(over(w, 0, len(w.xs), item)), int(w.fields["a"].Num().Int64()%3); i < len(values) {
				return values[i]
			}
			return nil
		}}
	case n == 4:
		return formula{how + "(" + name + ")", func(w world) *big.Rat { return fold(how, over(w, 0, len(w.xs), item)) }}
	}
	return formula{how + "(1 / v for v in " + name + " if v > 0.1)", func(w world) *big.Rat {
		var values []*big.Rat
		for _, v := range selected(over(w, 0, len(w.xs), item)) {
			values = append(values, new(big.Rat).Inv(v))
		}
		return fold(how, values)
	}}
}

func fold(how string, values []*big.Rat) *big.Rat {
	switch {
	case how != "sum" && len(values) == 0:
		return nil
	case how == "first":
		return values[0]
	case how == "last":
		return values[len(values)-1]
	case slices.Contains(values, nil):
		return nil
	case how == "min":
		return slices.MinFunc(values, (*big.Rat).Cmp)
	case how == "max":
		return slices.MaxFunc(values, (*big.Rat).Cmp)
	}
	sum := whole(0)
	for _, v := range values {
		sum = add(sum, v)
	}
	return sum
}

// packet favours the values at which bounds and conditions turn.
func (m maker) packet() ([]byte, world) {
	raw := func() int64 {
		return oneOf(m, 0, 0, 1, -1, 2, 3, 7, 30, 35, 100, 127, 128, 254, 1<<15-1, 1<<15, math.MaxInt64, math.MinInt64, m.Int64(), m.Int64N(20))
	}
	a, b, c, d, e, g := uint8(raw()), int16(raw()), uint8(raw()), raw(), raw()&(1<<48-1), int8(raw())
	f := oneOf(m, 0, 0.5, -21.9, 1e-7, 3e38, float32(math.NaN()), m.Float32())
	w := world{fields: map[string]*big.Rat{
		"a": whole(int64(a)), "b": big.NewRat(int64(b)-30, 10), "d": whole(d), "e": big.NewRat(e, 256), "g": whole(int64(g)),
	}}
	if c != 255 {
		w.fields["c"] = big.NewRat(-int64(c), 3)
	}
	w.fields["f"], _ = new(big.Rat).SetString(strconv.FormatFloat(float64(f), 'g', -1, 32))
	packet, _ := binary.Append(nil, binary.BigEndian, struct {
		A     uint8
		B     int16
		C     uint8
		D     int64
		EHigh uint16
		ELow  uint32
		F     float32
		G     int8
	}{a, b, c, d, uint16(e >> 32), uint32(e), f, g})
	for range m.IntN(5) {
		x := int16(raw())
		packet, w.xs = binary.BigEndian.AppendUint16(packet, uint16(x)), append(w.xs, big.NewRat(int64(x), 4))
		if x == 2 {
			w.xs[len(w.xs)-1] = nil
		}
	}
	return packet, w
}

func TestRandomFormulasMeanWhatTheManualSays(t *testing.T) {
	loaded := 0
	for seed := range uint64(*formulas) {
		m := maker{Rand: rand.New(rand.NewPCG(seed, 0)), inEach: true}
		ys := m.number(m.IntN(3))
		m.ys = &ys
		results := m.number(1 + m.IntN(3))
		m.inEach = false
		result := m.number(1 + m.IntN(4))
		each := oneOf(m, "xs", "xs", "[u for u in xs if u > 0.1]")
		src := fmt.Sprintf(layout, ys.text, result.text, each, results.text)
		codec, err := dynamic.Load("s.yaml", []byte(src))
		if err != nil {
			if !slices.ContainsFunc([]string{"too long", "is never within", "could be zero", "beyond ±1e300", "than the limit"}, func(reason string) bool {
				return strings.Contains(err.Error(), reason)
			}) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			continue
		}
		loaded++
		for range 20 {
			packet, w := m.packet()
			want := []*big.Rat{result.value(w)}
			if w.items = w.xs; each != "xs" {
				w.items = selected(w.xs)
			}
			for i := range w.items {
				want = append(want, results.value(w.at(i)))
			}
			if got := computed(t, codec, packet); !slices.EqualFunc(got, want, isNearest) {
				text, _ := json.Marshal(got)
				t.Fatalf("seed %d, packet %x: got %s, want %v\n%s", seed, packet, text, want, src[strings.Index(src, "{name: ys"):])
			}
		}
	}
	if loaded < *formulas/2 {
		t.Errorf("only %d of %d specs loaded", loaded, *formulas)
	}
}

func isNearest(got *float64, want *big.Rat) bool {
	if got == nil || want == nil {
		return got == nil && want == nil
	}
	nearest, _ := want.Float64()
	return *got == nearest
}

// computed returns result, and then the items of results.
func computed(t *testing.T, codec *dynamic.Codec, packet []byte) []*float64 {
	t.Helper()
	var (
		msg    dynamic.Message
		fields struct {
			Result  *float64
			Results []*float64
		}
	)
	if err := codec.Decode(&msg, "M", packet); err != nil {
		t.Fatal(err)
	}
	text, err := msg.MarshalJSON()
	if err == nil {
		err = json.Unmarshal(text, &fields)
	}
	if err != nil {
		t.Fatal(err)
	}
	return append([]*float64{fields.Result}, fields.Results...)
}
