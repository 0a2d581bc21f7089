meterwire: 1
package: features
endian: big

structs:
  Point:
    fields:
      - {name: x, type: i8}
      - {name: y, type: u16, range: 0..40000}
  Word:
    fields:
      - {name: size, type: u8}
      - {name: text, type: text, size: size}
  Tail:
    fields:
      - {name: data, type: bytes, size: rest}

messages:
  Counted:
    fields:
      - {name: corners, type: Point, count: 2}
      - {name: point_count, type: u8}
      - {name: word_count, type: u32}
      - {name: points, type: Point, count: point_count}
      - {name: words, type: Word, count: word_count}
      - {name: pair, type: Word, count: 2}
  Measured:
    fields:
      - {name: length, type: u8}
      - {name: length_again, type: u8, equals: 255 - length}
      - {name: points, type: Point, total_size: length - 2}
      - {name: units, type: u8}
      - {name: words, type: Word, total_size: units * 2}
      - {name: part_size, type: u8}
      - {name: part, type: Word, size: part_size}
  Masked:
    fields:
      - {name: mask, type: u8}
      - {name: channels, type: u16, count: ones(mask & 0x0f)}
      - {name: pad, type: u8, const: 0, if: ones(mask) % 2 == 1}
  Trailed:
    fields:
      - {name: has_time, type: bool}
      - {name: samples, type: u16, total_size: rest}
      - {name: time, type: u32, epoch: unix, if: has_time}
      - {name: end, type: u8, const: 0x16}
  Growing:
    fields:
      - {name: version, type: u8}
      - {name: second, type: u16, scale: 0.5, if: bytes_remain or version >= 2}
      - {name: third, type: Word, if: bytes_remain}
      - {name: end, type: u8}
  Wrapped:
    fields:
      - {name: tail, type: Tail}
      - {name: end, type: u16}
  Foreign:
    fields:
      - {name: size, type: u8}
      - {name: body, external: Reversed, size: size}

vectors:
  - name: counts
    source: constructed
    message: Counted
    hex: "ff8001 020003 01 00000002 809c40 0161 026263 00 0164"
    value: 
      {corners: [{x: -1, y: 32769}, {x: 2, y: 3}], points: [{x: -128, y: 40000}], words: [{text: a}, {text: bc}],
       pair: [{text: ""}, {text: d}]}
  - name: empty lists
    source: constructed
    message: Counted
    hex: "000000 000000 00 00000000 00 00"
    value: {corners: [{x: 0, y: 0}, {x: 0, y: 0}], points: [], words: [], pair: [{text: ""}, {text: ""}]}
  - name: a count far beyond the packet
    source: constructed
    message: Counted
    hex: "000000 000000 00 ffffffff 00 00"
    error: short
    field: words
  - name: cut off in an item
    source: constructed
    message: Counted
    hex: "000000 000000 02 00000000 010002 0300"
    error: short
    field: points[1].y
  - name: an item out of range
    source: constructed
    message: Counted
    hex: "000000 009c41 00 00000000 00 00"
    error: range
    field: corners[1].y
  - name: lengths
    source: constructed
    message: Measured
    hex: "08 f7 ff0001 020003 02 0161 0162 03 026364"
    value: {points: [{x: -1, y: 1}, {x: 2, y: 3}], words: [{text: a}, {text: b}], part: {text: cd}}
  - name: lengths that differ
    source: constructed
    message: Measured
    hex: "02 fc 00 01 00"
    error: constant
    field: length_again
  - name: a length below its minimum
    source: constructed
    message: Measured
    hex: "01 fe 00 01 00"
    error: range
    field: points
  - name: a part not filled
    source: constructed
    message: Measured
    hex: "02 fd 00 02 0000"
    error: trailing
    field: part
  - name: a part overrun
    source: constructed
    message: Measured
    hex: "02 fd 00 01 0161"
    error: short
    field: part.text
  - name: an odd number of bytes
    source: constructed
    message: Measured
    value: {points: [], words: [{text: ab}], part: {text: ""}}
    error: range
    field: words
  - name: even mask
    source: constructed
    message: Masked
    hex: "05 8001 0002"
    value: {mask: 5, channels: [32769, 2]}
  - name: odd mask
    source: constructed
    message: Masked
    hex: "08 0003 00"
    value: {mask: 8, channels: [3]}
  - name: mask and list disagree
    source: constructed
    message: Masked
    value: {mask: 1, channels: []}
    error: range
    field: channels
  - name: with the trailer
    source: constructed
    message: Trailed
    hex: "01 8001 0002 00000100 16"
    value: {has_time: true, samples: [32769, 2], time: 1970-01-01T00:04:16Z}
  - name: without the trailer
    source: constructed
    message: Trailed
    hex: "00 8001 0002 16"
    value: {has_time: false, samples: [32769, 2]}
  - name: flag without its field
    source: constructed
    message: Trailed
    value: {has_time: true, samples: []}
    error: range
    field: time
  - name: oldest form
    source: constructed
    message: Growing
    hex: "01 ee"
    value: {version: 1, end: 238}
  - name: newest form
    source: constructed
    message: Growing
    hex: "02 8001 0161 ee"
    value: {version: 2, second: 16384.5, third: {text: a}, end: 238}
  - name: required but cut off
    source: constructed
    message: Growing
    hex: "02 ee"
    error: short
    field: second
  - name: required but absent
    source: constructed
    message: Growing
    value: {version: 2, end: 0}
    error: range
    field: second
  - name: a gap
    source: constructed
    message: Growing
    value: {version: 1, third: {text: a}, end: 0}
    error: range
    field: third
  - name: a struct that reads to the end
    source: constructed
    message: Wrapped
    hex: "010203 8004"
    value: {tail: {data: 010203}, end: 32772}
  - name: an external type
    source: constructed
    message: Foreign
    hex: "02 6261"
    value: {body: 6261}
