# A spec as users wrote them for version 1 of the language, with every keyword.
# It is frozen: if it stops loading, or a vector fails, fix the generator.
meterwire: 1
package: version1
prefix: Frozen
doc: A made-up device.
endian: big

enums:
  Mode: {doc: How the valve is driven., 0: manual, 0b01: timed, 0x80: remote}
  Variant: {0: modbus, 1: custom}

params:
  port: {type: u8}
  variant: {enum: Variant, doc: The checksum that the firmware uses.}
  big_endian: {type: bool}
  channels: {type: u16}
  serial: {type: u32}

structs:
  Level: {fields: [{name: percent, type: u8, unit: "%"}]}
  Empty: {fields: []}
  Unknown: {fields: [{name: data, type: bytes, size: rest}]}
  Node:
    doc: A tree.
    fields:
      - {name: count, type: u8}
      - {name: children, type: Node, count: count}
  Item:
    fields:
      - {name: mode, type: u8, enum: Mode}
      - {name: kind, type: u8}
      - {name: length, type: u8}
      - name: value
        switch: [mode, kind]
        size: length
        cases: {manual 0x75: Level, timed 1..3: Level, remote _: Node}
        default: Unknown
  Date:
    calendar: {base_year: 2000}
    fields: [{name: day, type: u8}, {name: month, type: u8}, {name: year, type: bcd, size: 1}]

messages:
  Widths:
    doc: Every width and sign.
    direction: uplink
    ports: [1]
    fields:
      - {name: u8, type: u8}
      - {name: u16, type: u16}
      - {name: u24, type: u24}
      - {name: u32, type: u32}
      - {name: u40, type: u40}
      - {name: u48, type: u48}
      - {name: u56, type: u56}
      - {name: u64, type: u64}
      - {name: i8, type: i8}
      - {name: i16, type: i16}
      - {name: i24, type: i24}
      - {name: i32, type: i32, endian: little_swapped}
      - {name: i40, type: i40}
      - {name: i48, type: i48}
      - {name: i56, type: i56}
      - {name: i64, type: i64}
      - {name: f32, type: f32, endian: little}
      - {name: f64, type: f64}

  Numbers:
    direction: uplink
    ports: [2, 3]
    fields:
      - {name: kind, type: u8, const: 1}
      - {name: product, type: u8, supported: [3, 5..6]}
      - {name: temperature_c, go_name: Celsius, type: i16, scale: 0.5, offset: -20, sentinel: 0x8000, range: -40..85, unit: °C}
      - {name: thirds, type: u8, scale: 1/3, doc: A scale with no exact decimal.}
      - {name: total, type: u32, endian: big_swapped}
      - {name: chosen, type: u16, endian: big if big_endian else little}
      - {name: meter, type: bcd, size: 2, endian: little}
      - {name: balance, type: signed_bcd, size: 1}
      - {name: open, type: bool, sentinel: 0xff}
      - {name: mode, type: u8, enum: Mode, range: enum}
      - {type: reserved, size: 2}

  Times:
    direction: uplink
    ports: [3]
    fields:
      - {name: kind, type: u8, const: 2}
      - {name: now, type: u32, epoch: unix}
      - {name: since, type: u24, epoch: 2013-01-01T00:00:00Z, scale: 900}
      - {name: installed, type: Date}
      - name: read
        calendar: {base_year: 1900}
        fields:
          - {name: year, type: u8}
          - {name: month, type: u8}
          - {name: day, type: u8}
          - {name: hour, type: u8}
          - {name: minute, type: u8}
          - {name: second, type: u8}

  Bits:
    direction: uplink
    ports: [4]
    fields:
      - bits: u8
        fields:
          - {name: version, at: 0-1, const: 2}
          - {name: step, at: 2, type: uint}
          - {name: closed, at: 7, type: bool, invert: true}
      - name: status
        bits: u16
        endian: little
        fields:
          - {name: code, at: 0-9}
          - {name: trend, at: 11-14, type: int}
      - packed: lsb_first
        fields:
          - {name: steps, width: 6, count: 3}
          - {type: reserved, width: 2}
          - {name: flag, width: 1}
      - {name: count, type: u8}
      - packed: msb_first
        fields: [{name: samples, width: 12, count: count}]

  Expressions:
    direction: uplink
    ports: [5]
    fields:
      - name: header
        fields: [{name: mask, type: u8}, {name: mode, type: u8, enum: Mode}, {name: wide, type: bool}]
      - {name: counts, type: u8, count: ones(header.mask & 0x0f) + channels % 2}
      - {name: id, type: bytes, size: 2 if header.wide else header.mask / 128}
      - {name: timer, type: u8, if: header.mode == timed and not header.wide or header.mask >= 0xf0}
      - {name: mirror, type: i8, equals: -(header.mask & 7)}
      - {name: other, type: u8, if: port != 5 or serial > 9 or serial <= 3 and channels < 1}
      - {name: value, switch: header.wide, cases: {true: Level, false: Empty}}
      - {name: history, type: u16, total_size: rest}

  Configure:
    direction: downlink
    fields:
      - {name: magic, type: text, const: AT}
      - {name: label, type: text, size: 4, pad: space}
      - {name: site, type: text, size: 2, pad: nul}
      - {name: zone, type: text, size: 2, pad: 0x2e}
      - {name: code, type: text, size: 2, pad: none}
      - {name: words, type: u8}
      - {name: body, external: Body, size: words * 2, normalizes: true}
      - {name: has_level, type: bool}
      - {name: level, type: Level, if: bytes_remain or has_level}
      - {name: extra, type: u8, if: bytes_remain}

  Frame:
    scan: true
    max_size: 64
    fields:
      - {name: start, type: bytes, const: aa55}
      - {name: length, type: u8}
      - {name: not_length, type: u8, equals: 255 - length}
      - {name: items, type: Item, total_size: length}
      - {name: xor, type: u8, checksum: {algorithm: xor, over: items}}
      - {name: sum, type: u8, checksum: {algorithm: sum, over: [length, items]}}
      - {name: negated, type: u8, checksum: {algorithm: negated_sum, over: items}}
      - {name: crc8, type: u8, checksum: {algorithm: CRC-8/SMBUS, over: items}}
      - {name: crc32, type: u32, endian: little, checksum: {algorithm: CRC-32/ISO-HDLC, over: items}}
      - name: crc16
        type: u16
        checksum:
          switch: variant
          cases:
            modbus: {algorithm: CRC-16/MODBUS, over: start..crc32}
            custom:
              algorithm: {poly: 0x1021, init: 0x1d0f, reflect_in: false, reflect_out: false, xor_out: 0xffff}
              over: items

vectors:
  - name: top bits set
    source: constructed
    message: Widths
    hex: >
      81 8002 800003 80000004 8000000005 800000000006 80000000000007 8000000000000008
      ff fffe fffffd fffffcff fffffffffb fffffffffffa fffffffffffff9 fffffffffffffff8
      0000c03f c002000000000000
    value:
      {u8: 129, u16: 32770, u24: 8388611, u32: 2147483652, u40: 549755813893, u48: 140737488355334,
       u56: "36028797018963975", u64: "9223372036854775816",
       i8: -1, i16: -2, i24: -3, i32: -4, i40: -5, i48: -6, i56: "-7", i64: "-8", f32: 1.5, f64: -2.25}
  - name: meanings
    source: constructed
    message: Numbers
    port: 3
    params: {big_endian: true}
    hex: 01 03 ffff 02 00020001 0102 3412 f5 01 80 0104
    value:
      {product: 3, temperature_c: -20.5, thirds: 0.6667, total: 65538, chosen: 258, meter: 1234, balance: -5, open: true,
       mode: remote, reserved: 0104}
  - name: absent values
    source: constructed
    message: Numbers
    hex: 01 06 8000 03 00000000 0102 1000 99 ff 00 0000
    value: {product: 6, temperature_c: null, thirds: 1, total: 0, chosen: 513, meter: 010, balance: 99, open: null, mode: manual}
  - {name: another product, source: constructed, message: Numbers, hex: 01 04 8000 03 00000000 0102 1000 99 ff 00 0000, error: unknown}
  - {name: another port, source: constructed, direction: uplink, port: 9, hex: "01", error: unknown}
  - name: times
    source: constructed
    message: Times
    hex: 02 00015181 000004 1f0c24 7c021d173b3a
    value: {now: 1970-01-02T00:00:01Z, since: 2013-01-01T01:00:00Z, installed: 2024-12-31T00:00:00Z, read: 2024-02-29T23:59:58Z}
  - {name: a byte too many, source: constructed, message: Times, hex: 02 00015181 000004 1f0c24 7c021d173b3a 00, error: trailing}
  - name: bits
    source: constructed
    message: Bits
    hex: 06 016a a1f013 02 801002
    value: {step: 1, closed: true, status: {code: 513, trend: -3}, steps: [33, 2, 63], flag: true, samples: [2049, 2]}
  - {name: cut short, source: constructed, message: Bits, hex: 02 00, error: short, field: status.code}
  - {name: another version, source: constructed, message: Bits, hex: 07 016a a1f013 00, error: constant, field: version}
  - name: narrow
    source: constructed
    message: Expressions
    hex: 85 01 00 0a0b cc 0d fb 0e 8001
    value:
      {header: {mask: 133, mode: timed, wide: false}, counts: [10, 11], id: cc, timer: 13, other: 14, value: {case: Empty},
       history: [32769]}
  - name: wide
    source: constructed
    message: Expressions
    params: {channels: 3, serial: 5}
    hex: 00 07 01 0a ccdd 00 64
    value: {header: {mask: 0, mode: 7, wide: true}, counts: [10], id: ccdd, value: {case: Level, percent: 100}, history: []}
  - name: configure
    source: constructed
    message: Configure
    hex: 4154 61622020 6300 642e 6566 01 1e10 01 5c 07
    value: {label: ab, site: c, zone: d, code: ef, body: 1e10, has_level: true, level: {percent: 92}, extra: 7}
  - name: label too long
    source: constructed
    message: Configure
    value: {label: abcde, site: c, zone: d, code: ef, body: "", has_level: false}
    error: range
    field: label
  - name: frame
    source: constructed
    message: Frame
    hex: aa55 0f f0 0075015c 800003010100 010902abcd c7 ea 25 ec cc7b8392 021b
    value:
      items:
        - {mode: manual, kind: 117, value: {case: Level, percent: 92}}
        - {mode: remote, kind: 0, value: {case: Node, children: [{children: [{children: []}]}]}}
        - {mode: timed, kind: 9, value: {case: Unknown, data: abcd}}
  - name: empty frame with the other checksum
    source: constructed
    message: Frame
    params: {variant: custom}
    hex: aa55 00 ff 00 00 00 00 00000000 e2f0
    value: {items: []}
  - {name: wrong checksum, source: constructed, message: Frame, hex: aa55 00 ff 00 00 00 00 00000000 e2f0, error: checksum, field: crc16}
