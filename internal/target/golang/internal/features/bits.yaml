meterwire: 1
package: features
endian: little

enums:
  Valve: {0: closed, 1: half, 2: open}

messages:
  Container:
    fields:
      - name: status
        bits: u24
        fields:
          - {name: code, at: 0-9}
          - {name: trend, at: 10-14, type: int}
          - {name: sensing, at: 15, invert: true}
          - {name: valve, at: 16-17, enum: Valve}
          - {name: leak, at: 23}
      - bits: u8
        fields:
          - {name: version, at: 5-7, const: 5}
          - {name: size, at: 0-3}
          - {name: urgent, at: 4}
      - {name: body, type: bytes, size: size}
  Streams:
    fields:
      - packed: lsb_first
        fields:
          - {name: increments, width: 14, count: 3}
          - {name: multiplier, width: 6}
      - packed: msb_first
        fields:
          - {name: ready, width: 1}
          - {name: deltas, width: 12, type: int, count: 2}
          - {name: wide, width: 64}
  Samples:
    fields:
      - {name: count, type: u8}
      - packed: msb_first
        fields:
          - {name: samples, width: 10, count: count}

vectors:
  - name: container
    source: constructed
    message: Container
    hex: "017682 b2 0102"
    value: {status: {code: 513, trend: -3, sensing: true, valve: open, leak: true}, urgent: true, body: 0102}
  - name: undefined bits
    source: constructed
    message: Container
    hex: "008044 a0"
    value: {status: {code: 0, trend: 0, sensing: false, valve: closed, leak: false, reserved_bits: 4456448}, urgent: false, body: ""}
  - name: wrong version
    source: constructed
    message: Container
    hex: "000000 80"
    error: constant
    field: version
  - name: code beyond its bits
    source: constructed
    message: Container
    value: {status: {code: 1024, trend: 0, sensing: true, valve: open, leak: true}, urgent: true, body: ""}
    error: range
    field: status.code
  - name: body beyond its size bits
    source: constructed
    message: Container
    value: {status: {code: 0, trend: 0, sensing: true, valve: open, leak: true}, urgent: true, body: abababababababababababababababab}
    error: range
    field: body
  - name: both bit orders
    source: constructed
    message: Streams
    hex: "01a000f0ff87 c00002c091a2b3c4d5e6f780"
    value: {increments: [8193, 2, 16383], multiplier: 33, ready: true, deltas: [-2048, 5], wide: "9305357566071262703"}
  - name: counted bits
    source: constructed
    message: Samples
    hex: "03 80402ffc"
    value: {samples: [513, 2, 1023]}
  - name: no samples
    source: constructed
    message: Samples
    hex: "00"
    value: {samples: []}
  - name: set padding
    source: constructed
    message: Samples
    hex: "01 0001"
    error: constant
