meterwire: 1
package: edges
doc: What is hard in JavaScript. The tests give these messages random values.
endian: big

enums:
  Serial: {0: constructor, 0x20000000000001: odd, 0xffffffffffffffff: last}
  Sign: {-0x8000000000000000: lowest, -1: minus_one}
  Check: {0: sum, 4: crc}

params:
  port: {type: u8}
  check: {enum: Check}
  swap: {type: bool}
  constructor: {type: u32}

structs:
  Tree:
    fields:
      - {name: n, type: u8}
      - {name: kids, type: Tree, count: n}

messages:
  Floats:
    fields:
      - {name: singles, type: f32, total_size: rest}
  Doubles:
    fields:
      - {name: doubles, type: f64, total_size: rest}
  Scales:
    fields:
      - {name: gallons, type: u40, scale: 1/256}
      - {name: fine, type: u48, scale: 0.032}
      - {name: coarse, type: i48, scale: 1000}
      - {name: falling, type: i32, scale: -0.125, offset: 7.3}
      - {name: sevenths, type: i48, scale: -1/7, offset: 0.5}
      - {name: tiny, type: u16, scale: 0.000000000001}
      - {name: wide_thirds, type: i64, scale: 1/3}
      - {name: wide_fine, type: u64, scale: 0.000001, offset: -5, sentinel: 0xffffffffffffffff}
      - {name: wide_digits, type: signed_bcd, size: 8, scale: 0.01}
      - {name: digits, type: signed_bcd, size: 7, scale: 2.5}
  Widths:
    fields:
      - packed: lsb_first
        fields:
          - {name: a, width: 53}
          - {name: b, width: 53, type: int}
          - {name: c, width: 54}
          - {name: d, width: 54, type: int}
          - {name: e, width: 33, type: int}
      - bits: u64
        endian: little
        fields:
          - {name: middle, at: 28-35}
      - {name: serial, type: u64, enum: Serial}
      - {name: sign, type: i64, enum: Sign}
      - {name: length, type: u64, range: 0..9}
      - {name: twice, type: i56, equals: 0 - length * 2}
      - {name: data, type: bytes, size: length}
  Clocks:
    fields:
      - {name: nanos, type: i64, epoch: unix, scale: 0.000000001}
      - {name: wide_seconds, type: i64, epoch: unix}
      - {name: days, type: i32, epoch: 0001-01-01T00:00:00Z, scale: 86400}
      - {name: eighths, type: i48, epoch: 9999-12-31T23:59:59Z, scale: 1/8}
      - name: date
        calendar: {base_year: 0}
        fields:
          - {name: year, type: u8}
          - {name: month, type: u8, range: 0..13}
          - {type: reserved, size: 1}
          - {name: day, type: u8, range: 0..32}
  Names:
    fields:
      - {name: constructor, type: u32}
      - {name: class, type: u32}
      - {name: length, type: u8, if: constructor & class > 0x7fffffff}
      - {name: case, type: u8, if: ones(class) / 3 % 2 == 1 - -0}
  Deep:
    fields:
      - {name: tree, type: Tree}
  Interval:
    direction: downlink
    ports: [10, 11]
    fields:
      - {name: minutes, type: u16, endian: big if swap else little}
      - {name: again, type: u8, equals: port}
      - name: sum
        type: u8
        checksum:
          switch: check
          cases:
            sum: {algorithm: sum, over: minutes}
            crc: {algorithm: CRC-8/SMBUS, over: minutes}
  Counter:
    direction: downlink
    ports: [12]
    fields:
      - {name: total, type: u64}
      - {name: label, type: text, size: rest}
  Report:
    direction: uplink
    fields:
      - {name: padding, type: bytes, size: port + constructor % 3}
