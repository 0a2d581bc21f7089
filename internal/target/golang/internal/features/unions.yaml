meterwire: 1
package: features
prefix: Radio
endian: little

enums:
  Kind: {1: percent, 2: pulses}

params:
  port: {type: u8}

structs:
  Nothing: {fields: []}
  Percent: {fields: [{name: percent, type: u8}]}
  Pulses: {fields: [{name: pulses, type: u32}]}
  Halves: {fields: [{name: low, type: u16}, {name: high, type: u16}]}
  Opaque: {fields: [{name: data, type: bytes, size: rest}]}
  Item:
    fields:
      - {name: channel, type: u8}
      - {name: kind, type: u8}
      - name: value
        switch: [channel, kind]
        cases:
          0x01 0x75: Percent
          0x05 0xc8: Pulses
          0xff 0x00: Nothing
  SizedItem:
    fields:
      - {name: kind, type: u8, enum: Kind}
      - {name: size, type: u8}
      - {name: value, size: size, switch: kind, cases: {percent: Percent, pulses: Pulses, 0x10..0x1f: Halves}, default: Opaque}
  Branch:
    fields:
      - {name: count, type: u8}
      - {name: children, type: Branch, count: count}

messages:
  TagList:
    direction: uplink
    ports: [1]
    fields:
      - {name: items, type: Item, total_size: rest}
  SizedList:
    direction: uplink
    ports: [2]
    fields:
      - bits: u8
        fields: [{name: format, at: 4-7, const: 1}, {name: sequence, at: 0-3}]
      - {name: items, type: SizedItem, total_size: rest}
  LateTag:
    direction: uplink
    ports: [2]
    fields:
      - bits: u8
        fields: [{name: format, at: 4-7, const: 2}, {name: sequence, at: 0-3}]
      - {name: word, switch: layout, cases: {3: Pulses}, default: Halves}
      - bits: u8
        fields: [{name: layout, at: 1-3}]
  ByPort:
    direction: uplink
    ports: [10, 11]
    fields:
      - {name: value, switch: port, cases: {10: Percent, 11: Pulses}}
  Tree:
    direction: downlink
    fields:
      - {name: opcode, type: u16, const: 0x0201}
      - {name: root, type: Branch}
  Stop:
    direction: downlink
    fields:
      - {name: opcode, type: u16, const: 0x0301}

vectors:
  - name: tags without lengths
    source: constructed
    message: TagList
    hex: "01 75 5c 05 c8 00010080 ff 00"
    value: 
      items:
        - value: {case: Percent, percent: 92}
        - value: {case: Pulses, pulses: 2147483904}
        - value: {case: Nothing}
  - name: other cases in the same places
    source: constructed
    message: TagList
    hex: "ff 00 01 75 01"
    value: {items: [{value: {case: Nothing}}, {value: {case: Percent, percent: 1}}]}
  - name: an unknown tag
    source: constructed
    message: TagList
    hex: "01 75 5c 09 09"
    error: unknown
    field: items[1].value
  - name: tags with lengths
    source: constructed
    message: SizedList
    hex: "19 01 01 5c 02 04 01000000 1a 04 01000280 77 02 abcd"
    value: 
      sequence: 9
      items:
        - {kind: percent, value: {case: Percent, percent: 92}}
        - {kind: pulses, value: {case: Pulses, pulses: 1}}
        - {kind: 26, value: {case: Halves, low: 1, high: 32770}}
        - {kind: 119, value: {case: Opaque, data: abcd}}
  - name: a length beyond the case
    source: constructed
    message: SizedList
    hex: "10 01 02 5c00"
    error: trailing
    field: items[0].value
  - name: a case that its tag does not select
    source: constructed
    message: SizedList
    value: {sequence: 0, items: [{kind: pulses, value: {case: Percent, percent: 1}}]}
    error: range
    field: items[0].value
  - name: a tag after its union
    source: constructed
    message: LateTag
    hex: "21 01000280 06"
    value: {sequence: 1, word: {case: Pulses, pulses: 2147614721}, layout: 3}
  - name: the default of a late tag
    source: constructed
    message: LateTag
    hex: "21 01000280 0a"
    value: {sequence: 1, word: {case: Halves, low: 1, high: 32770}, layout: 5}
  - name: on port 10
    source: constructed
    message: ByPort
    port: 10
    hex: "81"
    value: {value: {case: Percent, percent: 129}}
  - name: on port 11
    source: constructed
    message: ByPort
    port: 11
    hex: "81000000"
    value: {value: {case: Pulses, pulses: 129}}
  - name: an unknown port
    source: constructed
    direction: uplink
    port: 3
    hex: "00"
    error: unknown
    field: port
  - name: an unknown format
    source: constructed
    direction: uplink
    port: 2
    hex: "30"
    error: unknown
    field: format
  - name: a tree
    source: constructed
    message: Tree
    hex: "0102 02 00 01 00"
    value: {root: {children: [{children: []}, {children: [{children: []}]}]}}
  - name: a tree too deep
    source: constructed
    message: Tree
    hex: "0102 0101010101010101010101010101010101010101010101010101010101010101 00"
    error: range
  - name: stop
    source: constructed
    message: Stop
    hex: "0103"
    value: {}
  - name: an unknown opcode
    source: constructed
    direction: downlink
    hex: "0104"
    error: unknown
    field: opcode
  - name: half an opcode
    source: constructed
    direction: downlink
    hex: "01"
    error: short
    field: opcode
