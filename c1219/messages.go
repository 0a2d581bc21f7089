package c1219

// MessageName returns "Request".
func (*Request) MessageName() string { return "Request" }

func (*Request) id(ids MessageIDs) uint16 { return ids.Request }

// UnmarshalBinary is [Request.UnmarshalWith] for the default profile.
func (x *Request) UnmarshalBinary(data []byte) error { return x.UnmarshalWith(data, Profile{}) }

// UnmarshalWith overwrites x with a whole message, header and body.
// After [ErrMalformedBody], x still has the correlation id if that came before the fault.
func (x *Request) UnmarshalWith(data []byte, profile Profile) error { return decode(x, data, &profile) }

// UnmarshalBody is [Request.UnmarshalWith] for a message without its header.
func (x *Request) UnmarshalBody(body []byte, profile Profile) error {
	return decodeBody(x, body, &profile)
}

// MarshalBinary is [Request.AppendBinary] to a new slice.
func (x *Request) MarshalBinary() ([]byte, error) { return x.AppendBinary(nil) }

// AppendBinary is [Request.AppendWith] for the default profile.
func (x *Request) AppendBinary(dst []byte) ([]byte, error) { return x.AppendWith(dst, Profile{}) }

// AppendWith appends the whole message, header and body, to dst.
// It does not validate the operations: see [Request.Validate].
func (x *Request) AppendWith(dst []byte, profile Profile) ([]byte, error) {
	return encode(x, dst, &profile)
}

// AppendJSON appends the JSON form to dst.
func (x *Request) AppendJSON(dst []byte) ([]byte, error) {
	return appendJSON(dst, x.ProtoReflect()), nil
}

// MarshalJSON returns the JSON form.
func (x *Request) MarshalJSON() ([]byte, error) { return x.AppendJSON(nil) }

// UnmarshalJSON reads the JSON form. After an error x is unchanged.
func (x *Request) UnmarshalJSON(data []byte) error { return unmarshalJSON(x, data) }

// MessageName returns "Response".
func (*Response) MessageName() string { return "Response" }

func (*Response) id(ids MessageIDs) uint16 { return ids.Response }

// UnmarshalBinary is [Response.UnmarshalWith] for the default profile.
func (x *Response) UnmarshalBinary(data []byte) error { return x.UnmarshalWith(data, Profile{}) }

// UnmarshalWith overwrites x with a whole message, header and body.
func (x *Response) UnmarshalWith(data []byte, profile Profile) error {
	return decode(x, data, &profile)
}

// UnmarshalBody is [Response.UnmarshalWith] for a message without its header.
func (x *Response) UnmarshalBody(body []byte, profile Profile) error {
	return decodeBody(x, body, &profile)
}

// MarshalBinary is [Response.AppendBinary] to a new slice.
func (x *Response) MarshalBinary() ([]byte, error) { return x.AppendBinary(nil) }

// AppendBinary is [Response.AppendWith] for the default profile.
func (x *Response) AppendBinary(dst []byte) ([]byte, error) { return x.AppendWith(dst, Profile{}) }

// AppendWith appends the whole message, header and body, to dst.
func (x *Response) AppendWith(dst []byte, profile Profile) ([]byte, error) {
	return encode(x, dst, &profile)
}

// AppendJSON appends the JSON form to dst.
func (x *Response) AppendJSON(dst []byte) ([]byte, error) {
	return appendJSON(dst, x.ProtoReflect()), nil
}

// MarshalJSON returns the JSON form.
func (x *Response) MarshalJSON() ([]byte, error) { return x.AppendJSON(nil) }

// UnmarshalJSON reads the JSON form. After an error x is unchanged.
func (x *Response) UnmarshalJSON(data []byte) error { return unmarshalJSON(x, data) }

// MessageName returns "Abort".
func (*Abort) MessageName() string { return "Abort" }

func (*Abort) id(ids MessageIDs) uint16 { return ids.Abort }

// UnmarshalBinary is [Abort.UnmarshalWith] for the default profile.
func (x *Abort) UnmarshalBinary(data []byte) error { return x.UnmarshalWith(data, Profile{}) }

// UnmarshalWith overwrites x with a whole message, header and body.
func (x *Abort) UnmarshalWith(data []byte, profile Profile) error { return decode(x, data, &profile) }

// UnmarshalBody is [Abort.UnmarshalWith] for a message without its header.
func (x *Abort) UnmarshalBody(body []byte, profile Profile) error {
	return decodeBody(x, body, &profile)
}

// MarshalBinary is [Abort.AppendBinary] to a new slice.
func (x *Abort) MarshalBinary() ([]byte, error) { return x.AppendBinary(nil) }

// AppendBinary is [Abort.AppendWith] for the default profile.
func (x *Abort) AppendBinary(dst []byte) ([]byte, error) { return x.AppendWith(dst, Profile{}) }

// AppendWith appends the whole message, header and body, to dst.
func (x *Abort) AppendWith(dst []byte, profile Profile) ([]byte, error) {
	return encode(x, dst, &profile)
}

// AppendJSON appends the JSON form to dst.
func (x *Abort) AppendJSON(dst []byte) ([]byte, error) { return appendJSON(dst, x.ProtoReflect()), nil }

// MarshalJSON returns the JSON form.
func (x *Abort) MarshalJSON() ([]byte, error) { return x.AppendJSON(nil) }

// UnmarshalJSON reads the JSON form. After an error x is unchanged.
func (x *Abort) UnmarshalJSON(data []byte) error { return unmarshalJSON(x, data) }
