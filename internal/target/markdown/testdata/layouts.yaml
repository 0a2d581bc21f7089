meterwire: 1
package: layouts
doc: The less common numbers, lists and ways to tell messages apart.
endian: big
enums:
  Interval: {0: normal, "1, 3": daily, 4..7: fast, 0x20: never}
params:
  slots: {type: u8, range: 0..4}
structs:
  Register:
    params:
      version: {type: u8, doc: Of the firmware}
    fields:
      - {name: value, type: u16}
      - {name: quality, type: u8, if: version >= 2}
messages:
  Numbers:
    direction: uplink
    fields:
      - {name: kind, type: u16, supported: [0x100..0x1ff, 0x300]}
      - {name: ones, type: ones_complement, size: 2, sentinel: 0xffff}
      - {name: level, type: sign_magnitude, size: 1, sentinel: -127}
      - {name: total, type: digits, format: "%06.2f", unit: m3}
      - {name: half, type: f16, scale: 0.5, offset: 1}
      - {name: errors, type: flag}
      - {name: battery, type: u8, sentinel: {0: external, 250..255: error}}
      - {name: interval, type: u8, enum: Interval}
      - name: date
        calendar: {pivot_year: 1981, valid: not invalid}
        fields:
          - bits: u24
            endian: little
            fields:
              - {name: day, at: 0-4}
              - {name: month, at: 8-11, offset: 1}
              - {name: year, at: [12-15, 5-7]}
              - {name: invalid, at: 16}
              - {name: marker, at: [23, 20-21], const: 6}
      - {name: pulses, type: varint}
      - {name: change, type: zigzag, max_size: 2, endian: big}
  Short:
    direction: uplink
    fields:
      - {name: kind, type: u16, supported: 2}
  Lists:
    direction: uplink
    min_size: 12
    fields:
      - {name: kind, type: u16, supported: 2}
      - bits: u8
        fields: [{name: has_serial, at: 0, fill: true}, {name: version, at: 1-7}]
      - {name: serial, type: u32, if: has_serial}
      - {name: registers, type: Register, count: slots, args: {version: version + 1}}
      - name: status
        fields: [{name: warnings, type: u8, if: version >= 3}]
      - {name: extensions, type: u8, while: item >= 128}
      - {name: label, type: text, terminator: "00"}
      - {name: events, type: u16, terminator: ff ff}
      - {name: increments, type: u16, while: bytes_remain >= 2}
      - {name: padding, type: reserved, size: rest}
