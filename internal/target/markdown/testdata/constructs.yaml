meterwire: 1
package: constructs
doc: |
  Every construct of the language.

  A second paragraph.
endian: big
enums:
  Mode: {doc: How the valve is driven., 0: manual, 1: timed, 0x80: remote}
  Variant: {0: modbus, 1: custom}
params:
  port: {type: u8}
  variant: {enum: Variant, doc: The checksum that the firmware uses}
  big_endian: {type: bool}
structs:
  Level: {fields: [{name: percent, type: u8, unit: "%"}]}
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
messages:
  Numbers:
    direction: uplink
    ports: [1, 2]
    fields:
      - {name: kind, type: u8, const: 1}
      - {name: product, type: u8, supported: [3, 5..6]}
      - {name: temperature, type: i16, scale: 0.5, offset: -20, sentinel: 0x8000, range: -40..85, unit: °C, doc: Of the water}
      - {name: thirds, type: u8, scale: -1/3, range: [-1..0, -3]}
      - {name: total, type: u32, endian: big_swapped}
      - {name: flow, type: f32, endian: little}
      - {name: chosen, type: u16, endian: big if big_endian else little}
      - {name: serial, type: bcd, size: 2, endian: little}
      - {name: balance, type: signed_bcd, size: 1}
      - {name: open, type: bool}
      - {name: since, type: u24, epoch: 2013-01-01T00:00:00Z, scale: 900}
      - {type: reserved, size: 2}
      - name: date
        calendar: {base_year: 2000}
        fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}]
  Bits:
    direction: uplink
    ports: [2]
    fields:
      - bits: u8
        fields:
          - {name: kind, at: 0-1, const: 2}
          - {name: closed, at: 7, invert: true}
      - name: status
        bits: u16
        endian: little
        fields:
          - {name: code, at: 0-9}
          - {name: trend, at: 11-14, type: int}
      - packed: lsb_first
        fields:
          - {name: steps, width: 6, count: 6}
          - {name: factor, width: 3}
      - {name: count, type: u8}
      - packed: msb_first
        fields: [{name: samples, width: 12, count: count}]
  Configure:
    direction: downlink
    fields:
      - {name: magic, type: text, const: "AT "}
      - {name: label, type: text, size: 4, pad: space}
      - {name: words, type: u8}
      - {name: body, external: example.com/body.Request, size: words * 2, normalizes: true}
      - {name: has_level, type: bool}
      - {name: keys, type: bytes, size: 2, count: 2}
      - {name: level, type: Level, if: has_level}
      - {name: extra, type: u8, if: bytes_remain}
      - {name: more, type: u8, if: bytes_remain or has_level}
  Frame:
    scan: true
    max_size: 64
    fields:
      - {name: start, type: bytes, const: aa55}
      - {name: length, type: u8}
      - {name: length_again, type: u8, equals: length}
      - {name: items, type: Item, total_size: length}
      - {name: sum, type: u8, checksum: {algorithm: sum, over: [length, items]}}
      - name: crc
        type: u16
        checksum:
          switch: variant
          cases:
            modbus: {algorithm: CRC-16/MODBUS, over: start..sum}
            custom: {algorithm: {poly: 0x1021}, over: sum}
vectors:
  - name: everything set
    source: constructed
    message: Numbers
    port: 2
    params: {big_endian: true}
    hex: 01 03 0051 03 00020001 0000c03f 0102 3412 f5 01 000004 0000 180c1f
    value:
      {product: 3, temperature: 20.5, thirds: -1, total: 65538, flow: 1.5, chosen: 258, serial: 1234, balance: -5, open: true,
       since: "2013-01-01T01:00:00Z", date: "2024-12-31T00:00:00Z"}
  - {name: cut short, source: constructed, message: Bits, hex: 02 00, error: short, field: status.code}
  - {name: another port, source: constructed, direction: uplink, port: 9, hex: "01", error: unknown}
  - name: label too long
    source: constructed
    message: Configure
    value: {label: abcde, body: "", has_level: false, keys: ["0000", "0000"]}
    error: range
