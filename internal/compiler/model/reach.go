package model

// Structs returns the structs that one value of the field can be.
func (f *Field) Structs() []*Struct {
	switch t := f.Type.(type) {
	case *Struct:
		return []*Struct{t}
	case *Union:
		return t.Structs()
	case *Int, *Float, *Bytes, *Text, *Group, *External:
	}
	return nil
}

// Reach calls visit once for s and for each struct that a value of s can contain.
func (s *Struct) Reach(visit func(*Struct)) {
	seen := map[*Struct]bool{s: true}
	for queue := []*Struct{s}; len(queue) > 0; queue = queue[1:] {
		visit(queue[0])
		for _, f := range queue[0].Fields {
			for _, inner := range f.Structs() {
				if !seen[inner] {
					seen[inner] = true
					queue = append(queue, inner)
				}
			}
		}
	}
}
