meterwire: 1
package: features
prefix: Number
endian: big

enums:
  Mode: {0: idle, 1: running, 200: failed}

params:
  big_endian: {type: bool}

messages:
  BigIntegers:
    fields:
      - {name: u8, type: u8}
      - {name: i8, type: i8}
      - {name: u16, type: u16}
      - {name: i16, type: i16}
      - {name: u24, type: u24}
      - {name: i24, type: i24}
      - {name: u32, type: u32}
      - {name: i32, type: i32}
      - {name: u40, type: u40}
      - {name: i40, type: i40}
      - {name: u48, type: u48}
      - {name: i48, type: i48}
      - {name: u56, type: u56}
      - {name: i56, type: i56}
      - {name: u64, type: u64}
      - {name: i64, type: i64}
  LittleIntegers:
    fields:
      - {name: u8, type: u8, endian: little}
      - {name: i8, type: i8, endian: little}
      - {name: u16, type: u16, endian: little}
      - {name: i16, type: i16, endian: little}
      - {name: u24, type: u24, endian: little}
      - {name: i24, type: i24, endian: little}
      - {name: u32, type: u32, endian: little}
      - {name: i32, type: i32, endian: little}
      - {name: u40, type: u40, endian: little}
      - {name: i40, type: i40, endian: little}
      - {name: u48, type: u48, endian: little}
      - {name: i48, type: i48, endian: little}
      - {name: u56, type: u56, endian: little}
      - {name: i56, type: i56, endian: little}
      - {name: u64, type: u64, endian: little}
      - {name: i64, type: i64, endian: little}
  Orders:
    fields:
      - {name: cdab, type: u32, endian: big_swapped}
      - {name: badc, type: i32, endian: little_swapped}
      - {name: chosen, type: u24, endian: big if big_endian else little}
      - {name: marker, type: u16, const: 0x1234, endian: big if big_endian else little}
  Floats:
    fields:
      - {name: single, type: f32}
      - {name: double, type: f64, endian: little}
  Decimals:
    fields:
      - {name: first_high, type: bcd, size: 3}
      - {name: first_low, type: bcd, size: 4, endian: little}
      - {name: signed, type: signed_bcd, size: 2, scale: 0.1}
      - {name: longest, type: bcd, size: 8}
  Meanings:
    fields:
      - {name: open, type: bool}
      - {name: alarm, type: bool, sentinel: 0xff}
      - {name: mode, type: u8, enum: Mode}
      - {name: strict_mode, type: u8, enum: Mode, range: enum}
      - {name: celsius, type: i16, scale: 0.1, sentinel: 0x8000, range: -40..85, unit: degC}
      - {name: battery_mv, type: u8, scale: 8, offset: 1800, unit: mV}
      - {name: thirds, type: u8, scale: 1/3}
      - {name: total, type: u64, scale: 0.001}
      - {name: version, type: u8, supported: [1, 3..4]}
      - {name: levels, type: u8, count: 2, scale: 0.5, offset: -20}
  Times:
    fields:
      - {name: unix, type: u32, epoch: unix, sentinel: 0}
      - {name: minutes, type: i24, epoch: 2013-01-01T00:00:00Z, scale: 60}
      - {name: millis, type: u64, epoch: unix, scale: 0.001}
      - name: date
        calendar: {base_year: 2000}
        fields:
          - {name: year, type: bcd, size: 1}
          - {name: month, type: u8}
          - {name: day, type: u8}
          - {name: hour, type: u8}
  Texts:
    fields:
      - {name: magic, type: text, const: MW}
      - {name: key, type: bytes, const: aa55}
      - {name: nul_padded, type: text, size: 4}
      - {name: space_padded, type: text, size: 4, pad: space}
      - {name: exact, type: text, size: 2, pad: none}
      - {name: id, type: bytes, size: 2}
      - {type: reserved, size: 2}
      - {name: label_size, type: u8}
      - {name: label, type: text, size: label_size}
  Keywords:
    doc: "Text stays text: */ `quotes` %d \\ \"\n+build ignore"
    fields:
      - {name: type, type: u8}
      - {name: len, type: u8}
      - {name: string, type: text, size: len}
      - {name: err, type: u8}
      - {name: data, type: u8, count: err}
      - {name: wire, type: u8}
      - {name: func, type: bytes, size: wire}

vectors:
  - name: big-endian widths
    source: constructed
    message: BigIntegers
    hex: "80 81 9091 9092 a0a1a2 a0a1a3 b0b1b2b3 b0b1b2b4 c0c1c2c3c4 c0c1c2c3c5 d0d1d2d3d4d5 d0d1d2d3d4d6 e0e1e2e3e4e5e6 e0e1e2e3e4e5e7 f0f1f2f3f4f5f6f7 f0f1f2f3f4f5f6f8"
    value: 
      u8: 128
      i8: -127
      u16: 37009
      i16: -28526
      u24: 10527138
      i24: -6250077
      u32: 2964435635
      i32: -1330531660
      u40: 827884487620
      i40: -271627140155
      u48: 229599603840213
      i48: -51875372870442
      u56: "63298759385474534"
      i56: "-8758834652453401"
      u64: "17361925168090707703"
      i64: "-1084818905618843912"
  - name: little-endian widths
    source: constructed
    message: LittleIntegers
    hex: "80 81 9190 9290 a2a1a0 a3a1a0 b3b2b1b0 b4b2b1b0 c4c3c2c1c0 c5c3c2c1c0 d5d4d3d2d1d0 d6d4d3d2d1d0 e6e5e4e3e2e1e0 e7e5e4e3e2e1e0 f7f6f5f4f3f2f1f0 f8f6f5f4f3f2f1f0"
    value: 
      u8: 128
      i8: -127
      u16: 37009
      i16: -28526
      u24: 10527138
      i24: -6250077
      u32: 2964435635
      i32: -1330531660
      u40: 827884487620
      i40: -271627140155
      u48: 229599603840213
      i48: -51875372870442
      u56: "63298759385474534"
      i56: "-8758834652453401"
      u64: "17361925168090707703"
      i64: "-1084818905618843912"
  - name: swapped words
    source: constructed
    message: Orders
    hex: "ccddaabb bbaaddcc 030281 3412"
    value: {cdab: 2864434397, badc: -1430532899, chosen: 8454659}
  - name: order from a parameter
    source: constructed
    message: Orders
    params: {big_endian: true}
    hex: "ccddaabb bbaaddcc 810203 1234"
    value: {cdab: 2864434397, badc: -1430532899, chosen: 8454659}
  - name: wrong order for the constant
    source: constructed
    message: Orders
    hex: "ccddaabb bbaaddcc 810203 1234"
    error: constant
    field: marker
  - name: floats
    source: constructed
    message: Floats
    hex: "41af3333 48afbc9af2d77abe"
    value: {single: 21.9, double: -1e-7}
  - name: special floats
    source: constructed
    message: Floats
    hex: "7f800001 000000000000f0ff"
    value: {single: NaN(0x7f800001), double: -Infinity}
  - name: decimal digits
    source: constructed
    message: Decimals
    hex: "123456 78563412 f215 9876543210987654"
    value: {first_high: 123456, first_low: 12345678, signed: -21.5, longest: "9876543210987654"}
  - name: a digit beyond 9
    source: constructed
    message: Decimals
    hex: "12345a 78563412 f215 9876543210987654"
    error: range
    field: first_high
  - name: minus zero
    source: constructed
    message: Decimals
    hex: "123456 78563412 f000 9876543210987654"
    error: range
    field: signed
  - name: too many digits
    source: constructed
    message: Decimals
    value: {first_high: 1000000, first_low: 0, signed: 0, longest: 0}
    error: range
    field: first_high
  - name: meanings
    source: constructed
    message: Meanings
    hex: "01 00 c8 01 ff29 e2 02 ffffffffffffffff 03 01ff"
    value: 
      {open: true, alarm: false, mode: failed, strict_mode: running, celsius: -21.5, battery_mv: 3608,
       thirds: 0.6667, total: "18446744073709551.615", version: 3, levels: [-19.5, 107.5]}
  - name: absent and unknown
    source: constructed
    message: Meanings
    hex: "00 ff 07 00 8000 00 03 0000000000000000 01 2828"
    value: 
      {open: false, alarm: null, mode: 7, strict_mode: idle, celsius: null, battery_mv: 1800,
       thirds: 1, total: "0", version: 1, levels: [0, 0]}
  - name: not a bool
    source: constructed
    message: Meanings
    hex: "02 00 c8 01 ff29 e2 02 ffffffffffffffff 03 01ff"
    error: range
    field: open
  - name: not in the enum
    source: constructed
    message: Meanings
    hex: "01 00 c8 02 ff29 e2 02 ffffffffffffffff 03 01ff"
    error: range
    field: strict_mode
  - name: too hot
    source: constructed
    message: Meanings
    hex: "01 00 c8 01 0353 e2 02 ffffffffffffffff 03 01ff"
    error: range
    field: celsius
  - name: another version
    source: constructed
    message: Meanings
    hex: "01 00 c8 01 ff29 e2 02 ffffffffffffffff 02 01ff"
    error: unknown
    field: version
  - name: real times
    source: constructed
    message: Times
    hex: "f4d9f5c2 ffffa6 0000018e0e1c76ca 24021d17"
    value: 
      {unix: 2100-03-05T10:15:30Z, minutes: 2012-12-31T22:30:00Z, millis: 2024-03-05T10:15:30.25Z,
       date: 2024-02-29T23:00:00Z}
  - name: no real times
    source: constructed
    message: Times
    hex: "00000000 000000 8000000000000000 23021d00"
    value: 
      {unix: null, minutes: 2013-01-01T00:00:00Z, millis: "9223372036854775808",
       date: {year: 23, month: 2, day: 29, hour: 0}}
  - name: texts
    source: constructed
    message: Texts
    hex: "4d57 aa55 61620000 63202020 6400 0104 0000 03e282ac"
    value: {nul_padded: ab, space_padded: c, exact: "d\0", id: 0104, label: €}
  - name: bytes that are no text
    source: constructed
    message: Texts
    hex: "4d57 aa55 61006200 ff202020 1b5b 1e10 0102 00"
    value: {nul_padded: "a\0b", space_padded: {hex: ff}, exact: "\e[", id: 1e10, reserved: 0102, label: ""}
  - name: wrong magic
    source: constructed
    message: Texts
    hex: "4d58 aa55 61620000 63202020 6400 0104 0000 00"
    error: constant
    field: magic
  - name: text too long
    source: constructed
    message: Texts
    value: {nul_padded: abcde, space_padded: c, exact: dd, id: 0104, label: ""}
    error: range
    field: nul_padded
  - name: text that ends in padding
    source: constructed
    message: Texts
    value: {nul_padded: a, space_padded: "c ", exact: dd, id: 0104, label: ""}
    error: range
    field: space_padded
  - name: names that Go uses
    source: constructed
    message: Keywords
    hex: "81 02 6869 01 82 01 83"
    value: {type: 129, string: hi, data: [130], func: 83}
