meterwire: 1
package: features
prefix: Shape
endian: big

params:
  tariffs: {type: u8, range: 0..4}
  demands: {type: bool}

structs:
  Register:
    endian: little
    params:
      version: {type: u8}
      wide: {type: bool}
    fields:
      - {name: value, type: u16}
      - {name: high, type: u8, if: wide}
      - {name: quality, type: u8, if: version >= 2}
  Label:
    fields:
      - {name: size, type: u8}
      - {name: text, type: text, size: size}

messages:
  Chained:
    fields:
      - name: extensions
        while: item.more
        bits: u8
        fields: [{name: code, at: 0-6}, {name: more, at: 7}]
      - {name: runs, type: u8, while: item == 255}
  Ended:
    fields:
      - {name: title, type: text, terminator: "00"}
      - {name: key, type: bytes, terminator: 0d0d}
      - {name: events, type: u8, terminator: ffff}
      - {name: labels, type: Label, terminator: "00"}
  Padded:
    fields:
      - {name: increments, type: u16, while: bytes_remain >= 2}
      - {name: padding, type: reserved, size: rest}
      - {name: end, type: u8}
  Labelled:
    fields:
      - {name: labels, type: Label, while: bytes_remain >= 1}
  Extended:
    fields:
      - {name: level, type: u8, if: bytes_remain}
      - {name: later, type: reserved, size: rest, max_size: 2}
  Announced:
    fields:
      - bits: u8
        fields:
          - {name: has_serial, at: 0, fill: true}
          - {name: brief, at: 1, fill: true, invert: true}
          - {name: version, at: 4-7}
      - {name: serial, type: u16, if: has_serial}
      - {name: note, type: u8, if: not brief}
      - {name: total, type: Register, args: {version: version, wide: has_serial}}
      - {name: kind, type: u8}
      - name: detail
        switch: kind
        cases:
          1: {name: Errors, fields: [{name: errors, type: u8}, {name: warnings, type: u8, if: version >= 2}]}
          2: {name: Quiet, fields: []}
  Tariffs:
    fields:
      - name: tariffs
        count: tariffs
        fields: [{name: demand, type: u16, if: demands}]

  Event:
    direction: uplink
    fields:
      - {name: kind, type: u16, supported: [0x00f0..0x010f, 0x7fff]}
  Total:
    direction: uplink
    fields:
      - {name: kind, type: u16, supported: 0x0110..0x0111}
      - {name: liters, type: u16}
  History:
    direction: uplink
    min_size: 6
    fields:
      - {name: kind, type: u16, supported: 0x0110..0x0111}
      - {name: hourly, type: u16, total_size: rest}

vectors:
  - name: items that say whether more follow
    source: constructed
    message: Chained
    hex: 84 ff 13 ff ff 02
    value: {extensions: [{code: 4, more: true}, {code: 127, more: true}, {code: 19, more: false}], runs: [255, 255, 2]}
  - {name: an item that never comes, source: constructed, message: Chained, hex: 84 85, error: short, field: "extensions[2].code"}
  - {name: no item, source: constructed, message: Chained, value: {extensions: [], runs: [0]}, error: range, field: extensions}
  - {name: more after the last, source: constructed, message: Chained, value: {extensions: [{code: 0, more: true}], runs: [0]}, error: range, field: "extensions[0]"}
  - {name: an end before the last, source: constructed, message: Chained, value: {extensions: [{code: 0, more: false}], runs: [1, 2]}, error: range, field: "runs[0]"}

  - name: terminators
    source: constructed
    message: Ended
    hex: 686900 0d010d0d 01ff02030405060708090affff 0161 026263 00
    value: {title: hi, key: 0d01, events: [1, 255, 2, 3, 4, 5, 6, 7, 8, 9, 10], labels: [{text: a}, {text: bc}]}
  - {name: only terminators, source: constructed, message: Ended, hex: 00 0d0d ffff 00, value: {title: "", key: "", events: [], labels: []}}
  - {name: half a terminator, source: constructed, message: Ended, hex: 00 0d0d 01ff, error: short, field: events}
  - {name: bytes that run into their terminator, source: constructed, message: Ended, value: {title: "", key: 010d, events: [], labels: []}, error: range, field: key}
  - {name: a last item that runs into the terminator, source: constructed, message: Ended, value: {title: "", key: "", events: [1, 255], labels: []}, error: range, field: "events[1]"}
  - name: early items that make a terminator
    source: constructed
    message: Ended
    value: {title: "", key: "", events: [1, 255, 255, 2, 3, 4, 5, 6, 7, 8, 9, 10, 255], labels: []}
    error: range
    field: events[1]
  - {name: an item that is the terminator, source: constructed, message: Ended, value: {title: "", key: "", events: [], labels: [{text: ""}]}, error: range, field: "labels[0]"}

  - {name: a list and its padding, source: constructed, message: Padded, hex: 0001 0203 00 7e, value: {increments: [1, 515], padding: "00", end: 126}}
  - {name: a list with no padding, source: constructed, message: Padded, hex: 0001 7e, value: {increments: [1], end: 126}}
  - {name: padding as long as an item, source: constructed, message: Padded, value: {increments: [], padding: "0000", end: 0}, error: range, field: padding}
  - {name: items of any size to the end, source: constructed, message: Labelled, hex: 0161 00, value: {labels: [{text: a}, {text: ""}]}}
  - {name: a tail, source: constructed, message: Extended, hex: 05 aabb, value: {level: 5, later: aabb}}
  - {name: a tail beyond its limit, source: constructed, message: Extended, hex: 05 aabbcc, error: trailing, field: later}
  - {name: a tail without the field before it, source: constructed, message: Extended, value: {later: aa}, error: range, field: later}

  - name: flags that are filled in, and arguments
    source: constructed
    message: Announced
    hex: 23 0102 09 3412 56 07 01 0a 0b
    value: {version: 2, serial: 258, note: 9, total: {value: 4660, high: 86, quality: 7}, detail: {case: Errors, errors: 10, warnings: 11}}
  - {name: nothing announced, source: constructed, message: Announced, hex: 10 3412 02, value: {version: 1, total: {value: 4660}, detail: {case: Quiet}}}
  - name: a struct that disagrees with its argument
    source: constructed
    message: Announced
    value: {version: 1, total: {value: 0, quality: 1}, detail: {case: Quiet}}
    error: range
    field: total.quality

  - {name: items that take no bytes, source: constructed, message: Tariffs, params: {tariffs: 3}, hex: "", value: {tariffs: [{}, {}, {}]}}
  - {name: items that take bytes, source: constructed, message: Tariffs, params: {tariffs: 2, demands: true}, hex: 0001 0002, value: {tariffs: [{demand: 1}, {demand: 2}]}}

  - {name: a kind in a range, source: constructed, message: Event, hex: "0100", value: {kind: 256}}
  - {name: a kind in a set, source: constructed, message: Event, hex: 7fff, value: {kind: 32767}}
  - {name: told by its length, source: constructed, message: Total, hex: 0110 0009, value: {kind: 272, liters: 9}}
  - {name: told by a least length, source: constructed, message: History, hex: 0111 0009 000a, value: {kind: 273, hourly: [9, 10]}}
  - {name: below the least size, source: constructed, message: History, value: {kind: 273, hourly: [9]}, error: range}
  - {name: a kind between the ranges, source: constructed, direction: uplink, hex: "0112", error: unknown, field: kind}
  - {name: a length between the messages, source: constructed, direction: uplink, hex: 0110 0009 00, error: unknown}
  - {name: a length below the messages, source: constructed, direction: uplink, hex: 0110 00, error: short}
