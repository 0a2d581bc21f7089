meterwire: 1
package: features
prefix: Coding
endian: big

enums:
  Pace:
    -3..0: stopped
    1, 3: daily
    4..7: often
    9: never

messages:
  Signs:
    fields:
      - {name: ones, type: ones_complement, size: 2}
      - {name: magnitude, type: sign_magnitude, size: 3, endian: little}
      - {name: gap, type: sign_magnitude, size: 1, sentinel: 0x80}
      - {name: wide, type: ones_complement, size: 8}
      - bits: u16
        fields:
          - {name: small_ones, at: 12-15, type: ones_complement}
          - {name: small_magnitude, at: 7-11, type: sign_magnitude}
          - {name: minutes, at: 0-6, type: bcd}
  Command:
    doc: A short command has its length in its head, and a long one in a byte of its own.
    fields:
      - {name: head, type: u8}
      - {name: length, type: u8, if: "(head >> 5) in [0, 6..7]"}
      - {name: data, type: bytes, size: length otherwise head & 31}
      - {name: total, type: bcd, size: 2, scale: 0.1, sentinel: {0xffff: unset, 0xeeee: fault}, if: "not bit(head, 7)"}
      - {name: check, type: u8, checksum: {algorithm: xor, init: 0x55, over: head..total}}
  Written:
    fields:
      - {name: texts, type: text, terminator: 2c, total_size: rest}
      - {name: numbers, each: texts, value: number(item)}
  Scattered:
    fields:
      - bits: u24
        fields:
          - {name: year, at: [20-23, 13-15]}
          - {name: change, at: [0-1, 16-19], type: int}
          - {name: mark, at: [2, 12], const: 2}
          - {name: count, at: [3, 10-11]}
      - {name: data, type: bytes, size: count}
  Varints:
    fields:
      - {name: pulses, type: varint}
      - {name: first_high, type: varint, endian: big, max_size: 3}
      - {name: changes, type: zigzag, count: 2, scale: 0.5}
      - {name: widest, type: varint, max_size: 10}
  Printed:
    fields:
      - {name: length, type: digits, format: "%02u"}
      - {name: total, type: digits, format: "%08.3f"}
      - {name: spaced, type: digits, format: "%4d"}
      - {name: signed, type: digits, format: "%+04d"}
      - {name: status, type: digits, format: "%04X"}
      - {name: label, type: text, size: length}
  SmallFloats:
    fields:
      - {name: halves, type: f16, count: 4}
      - {name: energy_kwh, type: f32, scale: 0.001, unit: kWh}
      - {name: temperature_c, type: f16, offset: -273.15, endian: little}
      - {name: doubled, type: f64, scale: 2}
  Named:
    fields:
      - {name: battery, type: u8, scale: 0.5, range: 1..100, sentinel: {0: external, 250..255: error}}
      - {name: read_at, type: u32, epoch: unix, sentinel: {0: unset}}
      - {name: pace, type: u8, enum: Pace, sentinel: 4}
      - {name: leak, type: flag}
      - {name: tamper, type: flag, if: bytes_remain}
  Stamped:
    fields:
      - name: meter_time
        calendar: {pivot_year: 1990, valid: not invalid}
        fields:
          - bits: u32
            endian: little
            fields:
              - {name: minute, at: 0-5}
              - {name: invalid, at: 7}
              - {name: hour, at: 8-12}
              - {name: summer_time, at: 15}
              - {name: day, at: 16-20}
              - {name: month, at: 24-27}
              - {name: year, at: [28-31, 21-23]}
      - name: file_time
        calendar: {base_year: 1980}
        fields:
          - bits: u32
            fields:
              - {name: year, at: 25-31}
              - {name: month, at: 21-24, offset: 1}
              - {name: day, at: 16-20}
              - {name: hour, at: 11-15}
              - {name: minute, at: 5-10}
              - {name: second, at: 0-4, scale: 2}

vectors:
  - name: negative in each coding
    source: constructed
    message: Signs
    hex: fffa 0201 80 85 8000000000000000 d9d9
    value: {ones: -5, magnitude: -258, gap: -5, wide: "-9223372036854775807", small_ones: -2, small_magnitude: -3, minutes: 59}
  - name: minus zero as a sentinel
    source: constructed
    message: Signs
    hex: 7fff ffff7f 80 0000000000000001 7780
    value: {ones: 32767, magnitude: 8388607, gap: null, wide: "1", small_ones: 7, small_magnitude: 15, minutes: 0}
  - {name: minus zero of all ones, source: constructed, message: Signs, hex: ffff 000000 00 0000000000000000 0000, error: range, field: ones}
  - {name: minus zero in bits, source: constructed, message: Signs, hex: 0000 000000 00 0000000000000000 0800, error: range, field: small_magnitude}
  - {name: no digit in bits, source: constructed, message: Signs, hex: 0000 000000 00 0000000000000000 000a, error: range, field: minutes}
  - name: beyond one's complement
    source: constructed
    message: Signs
    value: {ones: -32768, magnitude: 0, gap: 0, wide: "0", small_ones: 0, small_magnitude: 0, minutes: 0}
    error: range

  # year 0011 101, change 10 0110, mark 1 0, count 1 01
  - name: numbers in several places
    source: constructed
    message: Scattered
    hex: 36 a4 0e 0102030405
    value: {year: 29, change: -26, data: "0102030405"}
  - {name: a scattered constant that is wrong, source: constructed, message: Scattered, hex: 001000, error: constant, field: mark}

  - name: varints
    source: constructed
    message: Varints
    hex: ac02 822c 03 8001 ffffffffffffffffff01
    value: {pulses: 300, first_high: 300, changes: [-1, 32], widest: "18446744073709551615"}
  - {name: varints of zero, source: constructed, message: Varints, hex: 00 00 0000 00, value: {pulses: 0, first_high: 0, changes: [0, 0], widest: "0"}}
  - {name: a low varint that is too long, source: constructed, message: Varints, hex: 8100 00 0000 00, error: range, field: pulses}
  - {name: a high varint that is too long, source: constructed, message: Varints, hex: 00 8001 0000 00, error: range, field: first_high}
  - {name: a varint beyond its size, source: constructed, message: Varints, hex: 00 81808000 0000 00, error: range, field: first_high}
  - {name: a varint beyond 64 bits, source: constructed, message: Varints, hex: 00 00 0000 ffffffffffffffffff02, error: range, field: widest}

  # "02", "-012.345", "  -7", "+042", "0AFF", "ok"
  - name: numbers as text
    source: constructed
    message: Printed
    hex: 3032 2d3031322e333435 20202d37 2b303432 30414646 6f6b
    value: {total: -12.345, spaced: -7, signed: 42, status: 2815, label: ok}
  # "00", "0000.005", "9999", "-999", "0000"
  - name: text that fills its width
    source: constructed
    message: Printed
    hex: 3030 303030302e303035 39393939 2d393939 30303030
    value: {total: 0.005, spaced: 9999, signed: -999, status: 0, label: ""}
  - {name: minus zero as text, source: constructed, message: Printed, hex: 3030 2d3030302e303030 20202030 2b303030 30303030, error: range, field: total}
  - {name: zeros in place of spaces, source: constructed, message: Printed, hex: 3030 303030302e303030 30303037 2b303030 30303030, error: range, field: spaced}
  - {name: hex in the other case, source: constructed, message: Printed, hex: 3030 303030302e303030 20202030 2b303030 30306666, error: range, field: status}

  - name: halves and scaled floats
    source: constructed
    message: SmallFloats
    hex: 3c00 c100 7bff 0001 449a5000 b05c 3fb999999999999a
    value: {halves: [1, -2.5, 65504, 5.9604645e-8], energy_kwh: 1.2345, temperature_c: 26.85, doubled: 0.2}
  - name: floats that are no plain number
    source: constructed
    message: SmallFloats
    hex: 7c00 7e00 fc01 8000 80000000 0080 fff0000000000000
    value: {halves: [Infinity, NaN, NaN(0xfc01), -0], energy_kwh: -0, temperature_c: NegativeZero, doubled: -Infinity}
  - name: beyond a half
    source: constructed
    message: SmallFloats
    value: {halves: [65520, 0, 0, 0], energy_kwh: 0, temperature_c: 0, doubled: 0}
    error: range

  - name: plain values
    source: constructed
    message: Named
    hex: 65 0000003c 09 00
    value: {battery: 50.5, battery_raw: 101, read_at: "1970-01-01T00:01:00Z", pace: never, pace_raw: 9, leak: false, leak_raw: 0}
  - name: names for several numbers
    source: constructed
    message: Named
    hex: fd 00000000 06 40 81
    value: {battery: error, battery_raw: 253, read_at: unset, pace: often, pace_raw: 6, leak: true, leak_raw: 64, tamper: true, tamper_raw: 129}
  - name: the least number of each name
    source: constructed
    message: Named
    hex: fa 00000000 00 01
    value: {battery: error, read_at: unset, pace: stopped, leak: true}
  - {name: a sentinel inside a name, source: constructed, message: Named, hex: 00 00000000 04 00, value: {battery: external, read_at: unset, pace: null, leak: false}}
  - {name: neither special nor in range, source: constructed, message: Named, hex: f9 00000000 00 00, error: range, field: battery}
  - {name: a raw value of another name, source: constructed, message: Named, value: {battery: 1, read_at: unset, pace: daily, pace_raw: 2, leak: false}, error: range}
  - {name: a number that is stored as a special value, source: constructed, message: Named, value: {battery: 0, read_at: unset, pace: daily, leak: false}, error: range}

  # The year 24 is 0011 000, and 95 is 1011 111.
  - name: times with flags and steps
    source: constructed
    message: Stamped
    hex: 1e8a0533 584551fd
    value: {meter_time: {time: "2024-03-05T10:30:00Z", invalid: false, summer_time: true}, file_time: "2024-03-05T10:15:58Z"}
  - name: a year before 2000
    source: constructed
    message: Stamped
    hex: 0000ffbc 00010000
    value: {meter_time: {time: "1995-12-31T00:00:00Z", invalid: false, summer_time: false}, file_time: "1980-01-01T00:00:00Z"}
  - name: times that are not real
    source: constructed
    message: Stamped
    hex: 9e0a0533 0001001e
    value:
      meter_time: {minute: 30, invalid: true, hour: 10, summer_time: false, day: 5, month: 3, year: 24}
      file_time: {year: 0, month: 1, day: 1, hour: 0, minute: 0, second: 60}
  - name: an odd second
    source: constructed
    message: Stamped
    value: {meter_time: {time: "2024-03-05T10:30:00Z", invalid: false, summer_time: false}, file_time: "2024-03-05T10:15:59Z"}
    error: range
  - name: a year beyond the pivot's hundred
    source: constructed
    message: Stamped
    value: {meter_time: {time: "2090-01-01T00:00:00Z", invalid: false, summer_time: false}, file_time: "2024-03-05T10:15:58Z"}
    error: range
  - name: a time that is marked invalid
    source: constructed
    message: Stamped
    value: {meter_time: {time: "2024-03-05T10:30:00Z", invalid: true, summer_time: false}, file_time: "2024-03-05T10:15:58Z"}
    error: range
  - {name: a short command, source: constructed, message: Command, hex: 21 0a 1234 58, value: {head: 33, data: 0a, total: 123.4}}
  - {name: a long command, source: constructed, message: Command, hex: c1 02 0a0b 97, value: {head: 193, length: 2, data: 0a0b}}
  - {name: a total that is unset, source: constructed, message: Command, hex: 20 ffff 75, value: {head: 32, data: "", total: unset}}
  - {name: a filler that has no name, source: constructed, message: Command, hex: 20 fffe 74, error: range, field: total}
  - name: numbers in text
    source: constructed
    message: Written
    hex: 302c 2d302c 202d31322e3530202c 2b3030372c 312e2c 2e32352c 312e354533202c 3235652d30322c 31652b33382c 302e30303030303030303030303030303030303030303030303030303030303030303030303030312c 3132333435363738393031323334353637383930312c
    value:
      texts: ["0", "-0", " -12.50 ", "+007", "1.", ".25", "1.5E3 ", "25e-02", "1e+38", "0.00000000000000000000000000000000000001", "123456789012345678901"]
      numbers: [0, 0, -12.5, 7, 1, 0.25, 1500, 0.25, 1e+38, 1e-38, 123456789012345680000]
  - name: text that is no number
    source: constructed
    message: Written
    hex: 2c 202c 2e2c 2d2c 3120322c 2d20312c 31652c 65312c 31653130302c 346533382c 312e322e332c 307831302c 2d2d312c 3165312e352c 310a2c 4e614e2c 30303030303030303030303030303030303030303030303030303030303030303030303030303030302c
    value:
      texts: ["", " ", ".", "-", "1 2", "- 1", "1e", "e1", "1e100", "4e38", "1.2.3", "0x10", "--1", "1e1.5", "1\n", "NaN", "00000000000000000000000000000000000000000"]
      numbers: [null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null]
