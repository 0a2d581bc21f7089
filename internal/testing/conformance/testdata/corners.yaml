meterwire: 1
package: corners
doc: Combinations that random specs seldom or never make.
endian: little
enums:
  Mixed: {-1: below, 0: zero, 200: above}
  Tag: {1: one, 2: two}
params:
  big: {type: bool}
  width: {type: u32}
structs:
  Empty: {fields: []}
  Marker: {fields: [{name: mark, type: u8, const: 7}]}
  Short: {fields: [{name: v, type: i16}]}
  Long: {fields: [{name: v, type: f32}]}
  Rest: {fields: [{name: data, type: bytes, size: rest}]}
  Tail: {fields: [{name: a, type: u8, if: bytes_remain}, {name: b, type: Short, if: bytes_remain}]}
  Even: {fields: [{name: n, type: u8, range: 0..2}, {name: odd, type: Odd, count: n}, {name: ratio, type: f32}]}
  Odd: {fields: [{name: k, type: bool}, {name: next, switch: k, cases: {true: Even, false: Empty}}, {name: body, external: Blob, size: 1}]}
messages:
  Nothing: {fields: []}
  Hollow:
    fields:
      - {name: has, type: bool}
      - {name: none, type: Empty, if: has}
      - {name: marks, type: Marker, count: 40}
      - {name: more, type: Marker, count: 2, if: has}
      - {name: last, type: Marker, total_size: rest}
  UnreadItems:
    fields:
      - {name: marks, type: Marker, terminator: "00"}
      - {name: events, count: 3, fields: [{name: code, type: u8}], readings: [{quantity: tamper, value: true}]}
      - {name: total, value: sum(marks.mark)}
  OddLengths:
    fields:
      - {name: a, type: signed_bcd, size: 2}
      - {packed: msb_first, fields: [{name: b, width: 5, type: int}, {name: c, width: 9}, {name: k, width: 3, enum: Tag}, {name: again, width: 7, equals: c}]}
      - {name: d, type: u16, endian: big if big else little, supported: 1..9}
      - {name: e, type: u32, endian: big_swapped}
      - {name: first, type: text, size: a + 3}
      - {name: second, type: Short, count: b + 2}
      - {name: third, type: text, size: 2, total_size: c * 2}
      - {name: fourth, switch: k, size: d, cases: {one: Rest, two: Tail}}
      - {name: fifth, type: Short, size: e}
      - {name: twice, type: bcd, size: 2, equals: d * 2}
  CaseByLength:
    fields:
      - {name: n, type: u8}
      - {name: v, switch: n, size: n, cases: {0: Empty, 2: Short, 4: Long}}
      - {name: w, type: u8, if: bytes_remain or n == 2}
  ListsByLength:
    fields:
      - {name: size, type: u8}
      - {name: count, type: u8}
      - {name: sized, switch: size, total_size: size, cases: {2: Short, 4: Long}}
      - {name: counted, switch: count, count: count, cases: {1: Short, 2: Long}}
  Sums:
    fields:
      - {name: outer, type: u32, endian: little_swapped, checksum: {algorithm: CRC-32/ISO-HDLC, over: [n..inner, flag]}}
      - {name: n, type: u8}
      - {bits: u8, fields: [{name: flag, at: 0}, {name: copy, at: 1-7, equals: n}]}
      - {name: maybe, type: u16, if: flag}
      - {name: data, type: bytes, size: n}
      - {name: inner, type: u8, checksum: {algorithm: negated_sum, over: [maybe, data]}}
  Extremes:
    fields:
      - {name: signed, type: i8, enum: Mixed}
      - {name: unsigned, type: u8, enum: Mixed, sentinel: 200}
      - {name: digits, type: bcd, size: 8, enum: Mixed}
      - {name: days, type: i64, epoch: 9999-12-31T23:59:59Z, scale: 86400}
      - {name: nanos, type: u64, epoch: 0001-01-01T00:00:00Z, scale: 0.000000001}
      - {name: stamp, type: bcd, size: 5, epoch: unix, sentinel: 0}
      - {name: huge, type: u64, scale: -9007199254740992, offset: 9007199254740992}
      - {name: tiny, type: i64, scale: 1/9007199254740991}
      - {name: halves, type: i8, scale: 1/9007199254740992}
      - {name: thirds, type: u8, offset: -1/3}
      - {name: flags, type: bool, sentinel: 2, count: 2}
      - {packed: lsb_first, fields: [{name: bit, width: 1}, {name: wide, width: 64, type: int, count: 2}, {name: edge, width: 53}, {name: past, width: 54}]}
      - name: date
        calendar: {base_year: 0}
        fields: [{name: year, type: u64}, {name: month, type: u32}, {name: day, type: u64}, {name: hour, type: u40}]
  Mutual: {fields: [{name: root, type: Even}]}
  LateTag:
    fields:
      - {name: has, type: bool}
      - {name: v, switch: [has, k], size: 2, cases: {true 1: Tail, false 1: Rest}, default: Short}
      - {name: k, type: u32, endian: big_swapped}
  Trailer:
    fields:
      - {name: n, type: i8}
      - {name: head, type: Tail}
      - {packed: msb_first, fields: [{name: items, width: 5, count: n}]}
      - {name: words, type: u16, count: width % 3, if: big}
  Framed:
    scan: true
    max_size: 12
    fields:
      - {name: mark, type: u16, const: 0x7e01}
      - {name: version, type: u8, supported: 1..2}
      - {name: n, type: u8}
      - {name: body, type: Tail, size: n}
      - {name: inner, type: Nothing}
