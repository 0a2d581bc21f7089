package specgen

import (
	"math/rand/v2"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

// Mutate returns a valid spec with one careless edit to a
// list of fields. The checker refuses most results. Those that it accepts mix
// features in ways that Spec never would.
func Mutate(seed uint64, spec string) (string, error) {
	var root yaml.Node
	if err := yaml.Unmarshal([]byte(spec), &root); err != nil {
		return "", err
	}
	m := mutator{generator: &generator{Rand: rand.New(rand.NewPCG(seed, 2))}}
	m.collect(&root)
	if len(m.lists) > 0 {
		m.edit(pick(m.generator, m.lists...))
	}
	text, err := yaml.Marshal(&root)
	return string(text), err
}

type mutator struct {
	*generator
	// lists holds every list of fields that is not empty.
	lists []*yaml.Node
}

func (m *mutator) collect(n *yaml.Node) {
	if fields := valueOf(n, "fields"); fields != nil && len(fields.Content) > 0 {
		m.lists = append(m.lists, fields)
	}
	for _, child := range n.Content {
		m.collect(child)
	}
}

func (m *mutator) edit(list *yaml.Node) {
	i := m.IntN(len(list.Content))
	field, donor := list.Content[i], clone(pick(m.generator, pick(m.generator, m.lists...).Content...))
	switch m.IntN(10) {
	case 0:
		list.Content = slices.Delete(list.Content, i, i+1)
	case 1:
		list.Content = slices.Delete(list.Content, i, i+1)
		list.Content = slices.Insert(list.Content, m.IntN(len(list.Content)+1), field)
	case 2:
		list.Content = slices.Insert(list.Content, i+m.IntN(2), donor)
	case 3:
		list.Content = list.Content[i : i+1]
	case 4:
		key := 2 * m.IntN(len(field.Content)/2)
		field.Content = slices.Delete(field.Content, key, key+2)
	case 5, 6:
		key := 2 * m.IntN(len(donor.Content)/2)
		set(field, donor.Content[key].Value, donor.Content[key+1])
	default:
		key, value, _ := strings.Cut(pick(m.generator, oddKeys...), ": ")
		for strings.Contains(value, "X") {
			name := "port"
			if n := valueOf(pick(m.generator, list.Content[:max(i, 1)]...), "name"); n != nil {
				name = n.Value
			}
			value = strings.Replace(value, "X", name, 1)
		}
		set(field, key, &yaml.Node{Kind: yaml.ScalarNode, Value: value})
	}
}

// oddKeys are at the edges of the language. Each X stands for an earlier field.
var oddKeys = strings.Split(`count: 0,count: 1,count: 33,count: X,count: X - X,count: 3 - X,size: 0,size: 1,size: 4,size: rest,size: X,`+
	`size: X * X,total_size: 0,total_size: 6,total_size: rest,total_size: X,if: bytes_remain,if: bytes_remain or X,if: X,if: true,`+
	`if: false,if: X == X,if: X < 0,if: X != 1 or X != 2,const: 0,const: 1,const: -1,equals: X,equals: 1,equals: -X,`+
	`equals: X + 4294967296,range: 0,range: 1,range: 0..255,range: 2..3,supported: 1,supported: 0..3,sentinel: 0,sentinel: 1,`+
	`scale: 1,scale: -1,scale: 4294967296,scale: 1/9007199254740992,offset: 1/3,epoch: unix,switch: X,switch: 1,invert: true,`+
	`type: u8,type: i8,type: u24,type: i56,type: u64,type: bool,type: bcd,type: signed_bcd,type: text,type: bytes,type: reserved,`+
	`type: f32,type: int,width: 8,width: 64,at: 0-7,normalizes: true,name: X_raw,name: set_X,name: X_count,name: X_2,name: case`, ",")

// valueOf returns the value of a key, or nil if n is no mapping with that key.
func valueOf(n *yaml.Node, key string) *yaml.Node {
	for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if n.Content[i].Value == key {
			return n.Content[i+1]
		}
	}
	return nil
}

func set(mapping *yaml.Node, key string, value *yaml.Node) {
	if old := valueOf(mapping, key); old != nil {
		*old = *value
		return
	}
	mapping.Content = append(mapping.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, value)
}

func clone(n *yaml.Node) *yaml.Node {
	c := *n
	c.Content = make([]*yaml.Node, len(n.Content))
	for i, child := range n.Content {
		c.Content[i] = clone(child)
	}
	return &c
}
