# yaml-language-server: $schema=schema.json
meterwire: 1
package: mbus
doc: >-
  What a wired M-Bus meter answers: the long frame of EN 13757-2 and the headers of EN 13757-3.
  The data records are left as bytes, because how to read them depends on the header.
endian: little

enums:
  Medium:
    doc: What a device measures or does.
    0x00: other
    0x01: oil
    0x02: electricity
    0x03: gas
    0x04: heat_outlet
    0x05: steam
    0x06: warm_water
    0x07: water
    0x08: heat_cost_allocator
    0x09: compressed_air
    0x0a: cooling_outlet
    0x0b: cooling_inlet
    0x0c: heat_inlet
    0x0d: heat_and_cooling
    0x0e: bus_component
    0x0f: unknown
    0x14: calorific_value
    0x15: hot_water
    0x16: cold_water
    0x17: dual_water
    0x18: pressure
    0x19: ad_converter
    0x1a: smoke_detector
    0x1b: room_sensor
    0x1c: gas_detector
    0x20: breaker
    0x21: valve
    0x25: display
    0x28: waste_water
    0x29: garbage
    0x31: communication_controller
    0x32: unidirectional_repeater
    0x33: bidirectional_repeater
    0x36: radio_converter_system_side
    0x37: radio_converter_meter_side
  ErrorCode:
    doc: Why a meter could not answer.
    0: unspecified
    1: unimplemented_ci
    2: buffer_too_long
    3: too_many_records
    4: premature_end_of_record
    5: too_many_difes
    6: too_many_vifes
    8: busy
    9: too_many_readouts

structs:
  State:
    doc: The part that long and short headers share.
    fields:
      - {name: access_number, type: u8, doc: Counts the meter's answers.}
      - {name: status, type: u8, doc: "Bits 0 and 1 are 1 for busy, 2 for an error and 3 for an alarm. Bit 2 is low power, bit 3 a permanent error and bit 4 a temporary one."}
      - {name: configuration, type: u16, doc: "Bits 8 to 12 are the encryption mode. Older editions call it the signature."}

  LongHeaderData:
    doc: Data records after a header that identifies the meter.
    fields:
      - {name: id, type: bytes, size: 4, doc: "Eight BCD digits, low byte first. Some meters use A to F too."}
      - {name: manufacturer, type: u16, doc: "Three letters of five bits each, where 1 is A."}
      - {name: version, type: u8}
      - {name: medium, type: u8, enum: Medium}
      - {name: state, type: State}
      - {name: records, type: bytes, size: rest}

  HighByteFirstData:
    doc: As LongHeaderData, but the header's numbers and the records' data are sent high byte first.
    fields:
      - {name: id, type: bytes, size: 4}
      - {name: manufacturer, type: u16, endian: big}
      - {name: version, type: u8}
      - {name: medium, type: u8, enum: Medium}
      - {name: access_number, type: u8}
      - {name: status, type: u8}
      - {name: configuration, type: u16, endian: big}
      - {name: records, type: bytes, size: rest}

  ShortHeaderData:
    doc: Data records after a header that does not identify the meter.
    fields:
      - {name: state, type: State}
      - {name: records, type: bytes, size: rest}

  HeaderlessData:
    doc: Data records alone.
    fields:
      - {name: records, type: bytes, size: rest}

  FixedData:
    doc: The two counters of an early meter.
    fields:
      - {name: id, type: bytes, size: 4}
      - {name: access_number, type: u8}
      - {name: status, type: u8, doc: "Bit 0 makes the counters binary in place of BCD, and bit 1 stored in place of current."}
      - bits: u16
        fields:
          - {name: unit_1, at: 0-5}
          - {name: medium_low, at: 6-7}
          - {name: unit_2, at: 8-13}
          - {name: medium_high, at: 14-15}
      - {name: counter_1, type: bytes, size: 4}
      - {name: counter_2, type: bytes, size: 4}

  ApplicationError:
    doc: What a meter sends in place of data.
    fields:
      - {name: codes, type: u8, enum: ErrorCode, total_size: rest, doc: "The first, if there is one, is the cause. Others are details."}

  LongFrame:
    doc: A long frame after its first start byte.
    fields:
      - {name: length, type: u8}
      - {name: length_again, type: u8, equals: length}
      - {name: start, type: u8, const: 0x68}
      - {name: control, type: u8}
      - {name: address, type: u8, doc: The meter's primary address.}
      - {name: ci, type: u8}
      - name: content
        size: length - 3
        switch: ci
        cases:
          0x70: ApplicationError
          0x72: LongHeaderData
          0x73: FixedData
          0x76: HighByteFirstData
          0x78: HeaderlessData
          0x7a: ShortHeaderData
      - {name: checksum, type: u8, checksum: {algorithm: sum, over: control..content}}
      - {name: stop, type: u8, const: 0x16}

messages:
  Telegram:
    doc: A long frame, or bare application data from the CI field on.
    fields:
      - {name: start_or_ci, type: u8}
      - name: content
        switch: start_or_ci
        cases:
          0x68: LongFrame
          0x70: ApplicationError
          0x72: LongHeaderData
          0x73: FixedData
          0x76: HighByteFirstData
          0x78: HeaderlessData
          0x7a: ShortHeaderData

# Laid out from the standard's tables, with lengths and sums worked out in Python.
vectors:
  - name: a water meter in a long frame
    source: constructed
    message: Telegram
    hex: 68151568 0805 72 21436587 e536 01 07 2a 00 0000 041387d61200 a216
    value:
      content:
        case: LongFrame
        control: 8
        address: 5
        content: {case: LongHeaderData, id: "21436587", manufacturer: 0x36e5, version: 1, medium: water, state: {access_number: 42, status: 0, configuration: 0}, records: "041387d61200"}
  - name: top bits in a long frame
    source: constructed
    message: Telegram
    hex: 68101068 88fd 72 f4f3f2f1 e2e1 d1 c1 b1 a1 9291 2f ba16
    value:
      content:
        case: LongFrame
        control: 136
        address: 253
        content: {case: LongHeaderData, id: "f4f3f2f1", manufacturer: 0xe1e2, version: 0xd1, medium: 0xc1, state: {access_number: 0xb1, status: 0xa1, configuration: 0x9192}, records: "2f"}
  - name: a short header in a long frame
    source: constructed
    message: Telegram
    hex: 680b0b68 0805 7a 81 84 0000 025a3802 2216
    value:
      content:
        case: LongFrame
        control: 8
        address: 5
        content: {case: ShortHeaderData, state: {access_number: 0x81, status: 0x84, configuration: 0}, records: "025a3802"}
  - name: fixed data in a long frame
    source: constructed
    message: Telegram
    hex: 68131368 0805 73 21436587 91 82 e9 7e 78563412 01020380 e416
    value:
      content:
        case: LongFrame
        control: 8
        address: 5
        content: {case: FixedData, id: "21436587", access_number: 0x91, status: 0x82, unit_1: 0x29, medium_low: 3, unit_2: 0x3e, medium_high: 1, counter_1: "78563412", counter_2: "01020380"}
  - name: no header in a long frame
    source: constructed
    message: Telegram
    hex: 68090968 0805 78 041387d61200 0b16
    value:
      content:
        case: LongFrame
        control: 8
        address: 5
        content: {case: HeaderlessData, records: "041387d61200"}
  - name: a busy meter
    source: constructed
    message: Telegram
    hex: 68040468 0805 70 08 8516
    value:
      content:
        case: LongFrame
        control: 8
        address: 5
        content: {case: ApplicationError, codes: [busy]}
  - name: bare data with a long header
    source: constructed
    message: Telegram
    hex: 72 21436587 e536 01 07 2a 00 0000 041387d61200
    value:
      content: {case: LongHeaderData, id: "21436587", manufacturer: 0x36e5, version: 1, medium: water, state: {access_number: 42, status: 0, configuration: 0}, records: "041387d61200"}
  - name: bare data with a short header
    source: constructed
    message: Telegram
    hex: 7a 2a 00 1005 000102030405060708090a0b0c0d0e0f
    value:
      content: {case: ShortHeaderData, state: {access_number: 42, status: 0, configuration: 0x0510}, records: "000102030405060708090a0b0c0d0e0f"}
  - name: bare data with no header
    source: constructed
    message: Telegram
    hex: 78 041387d61200
    value:
      content: {case: HeaderlessData, records: "041387d61200"}
  - name: bare fixed data
    source: constructed
    message: Telegram
    hex: 73 21436587 91 82 e9 7e 78563412 01020380
    value:
      content: {case: FixedData, id: "21436587", access_number: 0x91, status: 0x82, unit_1: 0x29, medium_low: 3, unit_2: 0x3e, medium_high: 1, counter_1: "78563412", counter_2: "01020380"}
  - name: high byte first in a long frame
    source: constructed
    message: Telegram
    hex: 68151568 0805 76 87654321 36e5 01 07 2a 00 0000 04130012d687 a616
    value:
      content:
        case: LongFrame
        control: 8
        address: 5
        content: {case: HighByteFirstData, id: "87654321", manufacturer: 0x36e5, version: 1, medium: water, access_number: 42, status: 0, configuration: 0, records: "04130012d687"}
  - name: bare data with the high byte first
    source: constructed
    message: Telegram
    hex: 76 87654321 36e5 01 07 2a 00 8001 04130012d687
    value:
      content: {case: HighByteFirstData, id: "87654321", manufacturer: 0x36e5, version: 1, medium: water, access_number: 42, status: 0, configuration: 0x8001, records: "04130012d687"}
  - name: a bare error with no code
    source: constructed
    message: Telegram
    hex: "70"
    value:
      content: {case: ApplicationError, codes: []}
  - name: a wrong checksum
    source: constructed
    message: Telegram
    hex: 68151568 0805 72 21436587 e536 01 07 2a 00 0000 041387d61200 a316
    error: checksum
    field: content.checksum
  - name: lengths that differ
    source: constructed
    message: Telegram
    hex: 68151468 0805 72 21436587 e536 01 07 2a 00 0000 041387d61200 a216
    error: constant
    field: content.length_again
  - name: a wrong stop byte
    source: constructed
    message: Telegram
    hex: 68151568 0805 72 21436587 e536 01 07 2a 00 0000 041387d61200 a217
    error: constant
    field: content.stop
  - name: a frame cut short
    source: constructed
    message: Telegram
    hex: 68151568 0805 72 21436587 e536 01 07 2a 00 0000 041387d6
    error: short
  - name: a byte after the frame
    source: constructed
    message: Telegram
    hex: 68151568 0805 72 21436587 e536 01 07 2a 00 0000 041387d61200 a216 00
    error: trailing
  - name: a header cut short
    source: constructed
    message: Telegram
    hex: 680a0a68 0805 72 21436587 e536 01 eb16
    error: short
  - name: fixed data that is too long
    source: constructed
    message: Telegram
    hex: 68141468 0805 73 21436587 91 82 e9 7e 78563412 01020380 00 e416
    error: trailing
  - name: a command to a meter
    source: constructed
    message: Telegram
    hex: 68060668 5305 51 017a08 2c16
    error: unknown
    field: content.content
  - name: a short frame
    source: constructed
    message: Telegram
    hex: 10 5b 05 60 16
    error: unknown
    field: content
