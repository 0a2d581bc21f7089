# What doubles, Lua's grammar and Wireshark's field types make hard.
meterwire: 1
package: edges
doc: "Text stays text: ]] --[[ \" \\ %s\n error('doc') \u202e"
endian: big

enums:
  Sign: {-128: lowest, -1: minus, 0: zero, 1: plus}
  Huge: {0: nothing, 1: one, 4294967296: past_32, 9007199254740993: past_53, 18446744073709551615: top}
  Mode: {0: off, 4000000000: high}

params:
  mode: {enum: Mode, doc: "\"); error(\"param"}
  direction: {type: u8}
  message: {type: bool}
  until: {type: u32}

messages:
  Wide:
    fields:
      - {name: unsigned, type: u64}
      - {name: signed, type: i64}
      - {name: thirds, type: i64, scale: 1/3, offset: -7, unit: "m³ \"%d\" \\"}
      - {name: tiny, type: u56, scale: 1/9007199254740881}
      - {name: large, type: u48, scale: -1000003.25, doc: "\0 ]] \" .. error() .. \""}
      - {name: halves, type: i32, scale: 1/4294967296}
      - {name: digits, type: signed_bcd, size: 8, scale: 0.001}
      - {name: limited, type: u64, range: 9007199254740992..18446744073709551000, sentinel: 18446744073709551615}
      - {name: huge, type: u64, enum: Huge}
      - {name: sign, type: i8, enum: Sign}
      - {name: wide_sign, type: i64, enum: Sign}
  Product:
    fields:
      - {name: total, type: u48, scale: 131072}
  Times:
    fields:
      - {name: nanos, type: i64, epoch: unix, scale: 0.000000001}
      - {name: millis, type: i48, epoch: 0001-01-01T00:00:00Z, scale: 0.001}
      - {name: days, type: i24, epoch: 2000-02-29T00:00:00Z, scale: 86400}
      - {name: seconds, type: i40, epoch: unix}
      - name: date
        calendar: {base_year: 1896}
        fields:
          - {name: year, type: u8, range: 0..110}
          - {name: month, type: u8, range: 0..3}
          - {name: day, type: u8, range: 27..32}
  Floats:
    fields:
      - {name: singles, type: f32, count: 8, unit: "°C"}
      - {name: doubles, type: f64, count: 8}
  Keywords:
    fields:
      - {name: end, type: u8, range: 0..3}
      - {name: nil, type: bool}
      - {name: then, type: i8}
      - {name: local, type: bytes, size: end}
      - {name: function, type: u8, if: "(nil if then < 0 else not nil)"}
      - {name: repeat, type: u8, if: "- -then - -1 > 0 and mode == high or message"}
      - {name: raw, type: u8, equals: "(until / 7 + ones(until & 0xf0f0f0f1) + direction) % 251"}
      - {name: count, type: text, size: rest}
  Nothing:
    fields: []

vectors:
  - name: 2^47 times 2^17, which is 0 in the integers of Lua 5.4
    source: constructed
    message: Product
    hex: 8000 0000 0000
    value: {total: 18446744073709551616}
  - name: floats at the ends of their ranges
    source: constructed
    message: Floats
    hex: >-
      00000001 7f7fffff 80000000 41af3333 7f800000 ff800000 7fc00000 ffc00001
      0000000000000001 7fefffffffffffff 8000000000000000 3fb999999999999a
      0010000000000000 44b52d02c7e14af6 3e7ad7f29abcaf48 7ff8000000000000
    value:
      singles: [1e-45, 3.4028235e38, -0, 21.9, Infinity, -Infinity, NaN, NaN(0xffc00001)]
      doubles: [5e-324, 1.7976931348623157e308, -0, 0.1, 2.2250738585072014e-308, 1e23, 1e-7, NaN]
  - name: text that would control a terminal
    source: constructed
    message: Keywords
    hex: 00 01 00 00 1b5b324a 00 22 5c e280ae 2573 c3a9
    value: {nil: true, then: 0, local: "", count: "\e[2J\0\"\\\u202e%sé"}
