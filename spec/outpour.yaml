# yaml-language-server: $schema=schema.json
meterwire: 1
package: outpour
doc: "Outpour, the hand-pump sensor of charity: water (product 0)."
endian: big

enums:
  Opcode:
    doc: The kind of a command.
    0x01: clock_update
    0x02: storage_alignment
    0x03: reset_data
    0x04: reset_red_flag
    0x05: activate
    0x06: deactivate
    0x07: update_constants
    0x08: reset_device
    0x10: firmware_upgrade

structs:
  Header:
    doc: Bytes 2 to 15 of an uplink. In a daily log they can all be 0xff, which is erased flash.
    fields:
      - {name: product_id, type: u8, supported: [0, 255], doc: "0, or 255 in an erased header."}
      - name: time
        doc: The unit's clock, in UTC. In a daily log, one second before the day's recording started.
        calendar: {base_year: 2000}
        fields:
          - {name: second, type: u8}
          - {name: minute, type: u8}
          - {name: hour, type: u8}
          - {name: day, type: u8}
          - {name: month, type: u8}
          - {name: year, type: u8}
      - {name: firmware_major, type: u8, sentinel: 0xff}
      - {name: firmware_minor, type: u8, sentinel: 0xff}
      - {name: day_count, type: u16, sentinel: 0xffff, doc: "Days since activation, or 0 before it."}
      - {name: storage_week, type: u8, doc: Weeks since the storage clock started.}
      - name: day_or_reset_flags
        doc: In a daily log, the day of the storage week from 0 to 6. In other messages, the processor's reset flags.
        type: u8
      - {name: marker, type: reserved, size: 1, doc: "Usually 0xa5 in a daily log and 0xcc in other messages."}

  FirmwareSection:
    doc: A block of a firmware image.
    fields:
      - {name: start, type: u8, const: 0xa5}
      - {name: number, type: u8}
      - {name: address, type: u16, doc: Where in flash the data goes.}
      - {name: length, type: u16}
      - {name: crc, type: u16, checksum: {algorithm: CRC-16/ARC, over: data}}
      - {name: data, type: bytes, size: length}

messages:
  FinalAssembly:
    doc: The unit's clock, sent a minute after it boots so that the server can set it.
    direction: uplink
    fields:
      - {name: message_type, type: u8, const: 0x01}
      - {name: message_id, type: u8, const: 0x00}
      - {name: header, type: Header}

  DailyLog:
    doc: One day of water use. Pad 0 is the highest of the six capacitive pads.
    direction: uplink
    fields:
      - {name: message_type, type: u8, const: 0x01}
      - {name: message_id, type: u8, const: 0x01}
      - {name: header, type: Header}
      - name: hourly_liters
        doc: The volume of each hour of the day. An hour that was never written is absent.
        type: u16
        count: 24
        scale: 0.032
        sentinel: 0xffff
        unit: L
      - {name: pad_max, type: u16, count: 6, doc: The highest raw reading of each pad.}
      - {name: pad_min, type: u16, count: 6, doc: The lowest raw reading of each pad.}
      - name: pad_submerged
        doc: How long each pad was under water, whether or not a higher one was too. 65535 means that long or longer.
        type: u16
        count: 6
        unit: s
      - name: compared_average
        doc: The red-flag map's value for this weekday, in the unit's own litres of 1024 mL.
        type: u16
      - {name: unknowns, type: u16, doc: "Readings that fit no water level, as from splashes. It stops at 65535."}
      - {name: red_flag, type: bool, sentinel: 0xff, doc: Whether the pump is giving far less water than usual.}
      - {type: reserved, size: 23}
      # A unit writes the header in the last second of the day before. This form of log dates from 2015-04-12,
      # so a unit whose storage seems to be older has a clock that still counts from its boot at 2015-01-01.
      - name: start
        doc: When the log's day began. It is absent if the header is erased, or was written before the clock was set.
        value: header.time + seconds(1)
        if: header.time - days(7 * header.storage_week + header.day_or_reset_flags) >= 2015-04-12T00:00:00Z
        hidden: true
    readings:
      - each: hourly_liters
        channel: "{'' if present(start) else 'hour_{index:02}'}"
        doc: If the start is not known, the channel tells the hours apart.
        quantity: volume
        kind: interval
        value: item
        time: start + hours(index)
        interval: hours(1)
      - {quantity: daily_volume, kind: interval, value: sum(hourly_liters), time: start, interval: days(1)}
      - {quantity: red_flag, value: red_flag, time: start + days(1)}

  OTAReply:
    doc: The acknowledgement of a command.
    direction: uplink
    fields:
      - {name: message_type, type: u8, const: 0x01}
      - {name: message_id, type: u8, const: 0x03}
      - {name: header, type: Header}
      - {name: opcode, type: u8, enum: Opcode, doc: The kind of the command.}
      - {name: message_number, type: u16, doc: The number of the command.}
      - {name: data, type: bytes, size: 29, if: bytes_remain, doc: Zeros. Firmware 1.3 leaves them out.}

  Retry:
    doc: Sent to make the modem deliver messages that it has stored.
    direction: uplink
    fields:
      - {name: message_type, type: u8, const: 0x01}
      - {name: message_id, type: u8, const: 0x04}
      - {name: header, type: Header, if: bytes_remain, doc: Firmware 2.1 leaves it out.}

  CheckIn:
    doc: Sent two minutes after boot, and every 28 days by a unit that is not activated, so that it can fetch commands.
    direction: uplink
    fields:
      - {name: message_type, type: u8, const: 0x01}
      - {name: message_id, type: u8, const: 0x05}
      - {name: header, type: Header}

  SOS:
    doc: The bootloader's call for firmware. Its reserved bytes are 0x55.
    direction: uplink
    fields:
      - {name: message_type, type: u8, const: 0x01}
      - {name: message_id, type: u8, const: 0x06}
      - {name: product_id, type: u8, supported: [0]}
      - {type: reserved, size: 6}
      - {name: firmware_major, type: u8}
      - {name: firmware_minor, type: u8}
      - {type: reserved, size: 5}
    readings:
      - {quantity: sensor_fault, channel: bootloader, value: true}

  ClockUpdate:
    doc: >-
      Moves the unit's clock forward. A unit applies one after each boot: of the first that it fetches together, the one
      with the highest number. It only acknowledges the others.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x01}
      - {name: message_number, type: u16, doc: Echoed in the reply.}
      - {name: seconds, type: u8}
      - {name: minutes, type: u8}
      - {name: hours, type: u8}
      - {name: days, type: u16}

  StorageAlignment:
    doc: Makes the unit's days start at this time of day in UTC. It erases the stored logs and the red-flag map.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x02}
      - {name: message_number, type: u16, doc: Echoed in the reply.}
      - {name: second, type: bcd, size: 1, range: 0..59}
      - {name: minute, type: bcd, size: 1, range: 0..59}
      - {name: hour, type: bcd, size: 1, range: 0..23}

  ResetData:
    doc: Erases the stored logs and the red-flag map, and deactivates the unit.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x03}
      - {name: message_number, type: u16, doc: Echoed in the reply.}

  ResetRedFlag:
    doc: Clears the red flag.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x04}
      - {name: message_number, type: u16, doc: Echoed in the reply.}

  Activate:
    doc: Makes the unit send daily logs.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x05}
      - {name: message_number, type: u16, doc: Echoed in the reply.}

  Deactivate:
    doc: Stops the unit from sending daily logs.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x06}
      - {name: message_number, type: u16, doc: Echoed in the reply.}

  UpdateConstants:
    doc: Replaces the constants of the flow estimate. Firmware 2.1 ignores it and sends no reply.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x07}
      - {name: message_number, type: u16, doc: Echoed in the reply.}
      - {name: thresholds, type: u16, count: 6, doc: How far each pad's reading must drop to count as under water.}
      - name: flow_rates_ml_per_s
        go_name: FlowRates
        doc: The flow when each of pads 0 to 5 is the highest under water, then when none is.
        type: u16
        count: 7
        unit: mL/s

  ResetDevice:
    doc: Reboots the unit after it has replied.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x08}
      - {name: message_number, type: u16, doc: Echoed in the reply.}
      - {name: key, type: bytes, const: aa55cc33}

  FirmwareUpgrade:
    doc: >-
      New firmware, for the bootloader to write. A unit writes only the first section, which must have number 0. It drops
      a command whose length is a multiple of 256, or up to 6 more.
    direction: downlink
    fields:
      - {name: opcode, type: u8, const: 0x10}
      - {name: message_number, type: u16, doc: Echoed in the reply.}
      - {name: key, type: bytes, const: "31415926"}
      - {name: section_count, type: u8}
      - {name: sections, type: FirmwareSection, count: section_count}

vectors:
  - name: final assembly of the JSON example
    source: vendor document (the values; the bytes are worked out from them)
    message: FinalAssembly
    hex: 0100 00 31020001010f 0103 0001 0006cc
    value:
      header:
        {product_id: 0, time: "2015-01-01T00:02:49Z", firmware_major: 1, firmware_minor: 3, day_count: 1,
         storage_week: 0, day_or_reset_flags: 6, marker: cc}
  - name: final assembly with top bits set
    source: constructed
    message: FinalAssembly
    hex: 0100 00 2f3a171f0c8f 8192 a3b4 c5d6cc
    value:
      header:
        {product_id: 0, time: "2143-12-31T23:58:47Z", firmware_major: 129, firmware_minor: 146, day_count: 41908,
         storage_week: 197, day_or_reset_flags: 214, marker: cc}
  - name: daily log with top bits set
    source: constructed
    message: DailyLog
    hex: >-
      0101 00 0201151d0218 0201 8102 8306a5 8001 8204 8407 860a 880d 8a10 8c13 8e16 9019 921c 941f 9622 9825 9a28
      9c2b 9e2e a031 a234 a437 a63a a83d aa40 ac43 fffe a101 a202 a303 a404 a505 a606 9111 9212 9313 9414 9515 9616
      8121 8222 8323 8424 8525 ffff b1c2 d3e4 01 e0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6
    value:
      header:
        {product_id: 0, time: "2024-02-29T21:01:02Z", firmware_major: 2, firmware_minor: 1, day_count: 33026,
         storage_week: 131, day_or_reset_flags: 6, marker: a5}
      hourly_liters:
        [1048.608, 1065.088, 1081.568, 1098.048, 1114.528, 1131.008, 1147.488, 1163.968, 1180.448, 1196.928, 1213.408,
         1229.888, 1246.368, 1262.848, 1279.328, 1295.808, 1312.288, 1328.768, 1345.248, 1361.728, 1378.208, 1394.688,
         1411.168, 2097.088]
      pad_max: [41217, 41474, 41731, 41988, 42245, 42502]
      pad_min: [37137, 37394, 37651, 37908, 38165, 38422]
      pad_submerged: [33057, 33314, 33571, 33828, 34085, 65535]
      compared_average: 45506
      unknowns: 54244
      red_flag: true
      reserved: e0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6
    readings:
      - {time: 2024-02-29T21:01:03Z, quantity: volume, value: 1048.608, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-02-29T22:01:03Z, quantity: volume, value: 1065.088, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-02-29T23:01:03Z, quantity: volume, value: 1081.568, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T00:01:03Z, quantity: volume, value: 1098.048, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T01:01:03Z, quantity: volume, value: 1114.528, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T02:01:03Z, quantity: volume, value: 1131.008, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T03:01:03Z, quantity: volume, value: 1147.488, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T04:01:03Z, quantity: volume, value: 1163.968, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T05:01:03Z, quantity: volume, value: 1180.448, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T06:01:03Z, quantity: volume, value: 1196.928, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T07:01:03Z, quantity: volume, value: 1213.408, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T08:01:03Z, quantity: volume, value: 1229.888, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T09:01:03Z, quantity: volume, value: 1246.368, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T10:01:03Z, quantity: volume, value: 1262.848, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T11:01:03Z, quantity: volume, value: 1279.328, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T12:01:03Z, quantity: volume, value: 1295.808, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T13:01:03Z, quantity: volume, value: 1312.288, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T14:01:03Z, quantity: volume, value: 1328.768, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T15:01:03Z, quantity: volume, value: 1345.248, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T16:01:03Z, quantity: volume, value: 1361.728, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T17:01:03Z, quantity: volume, value: 1378.208, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T18:01:03Z, quantity: volume, value: 1394.688, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T19:01:03Z, quantity: volume, value: 1411.168, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-01T20:01:03Z, quantity: volume, value: 2097.088, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-02-29T21:01:03Z, quantity: daily_volume, value: 30384.512, unit: L, kind: interval, interval_seconds: 86400}
      - {time: 2024-03-01T21:01:03Z, quantity: red_flag, value: 1, kind: momentary}
  - name: daily log with erased header, hours and flag
    source: constructed
    message: DailyLog
    hex: >-
      0101 ffffffffffffffffffffffffffff ffff ffff ffff ffff ffff ffff ffff ffff ffff ffff ffff ffff ffff ffff ffff
      ffff ffff ffff ffff ffff 0000 0001 03e8 7a12 a101 a202 a303 a404 a505 a606 9111 9212 9313 9414 9515 9616 8121
      8222 8323 8424 8525 ffff b1c2 d3e4 ff ffffffffffffffffffffffffffffffffffffffffffffff
    value:
      header:
        product_id: 255
        time: {second: 255, minute: 255, hour: 255, day: 255, month: 255, year: 255}
        firmware_major: null
        firmware_minor: null
        day_count: null
        storage_week: 255
        day_or_reset_flags: 255
        marker: ff
      hourly_liters:
        [null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null,
         null, null, 0, 0.032, 32, 1000]
      pad_max: [41217, 41474, 41731, 41988, 42245, 42502]
      pad_min: [37137, 37394, 37651, 37908, 38165, 38422]
      pad_submerged: [33057, 33314, 33571, 33828, 34085, 65535]
      compared_average: 45506
      unknowns: 54244
      red_flag: null
      reserved: ffffffffffffffffffffffffffffffffffffffffffffff
    readings:
      - {channel: hour_20, quantity: volume, value: 0, unit: L, kind: interval, interval_seconds: 3600}
      - {channel: hour_21, quantity: volume, value: 0.032, unit: L, kind: interval, interval_seconds: 3600}
      - {channel: hour_22, quantity: volume, value: 32, unit: L, kind: interval, interval_seconds: 3600}
      - {channel: hour_23, quantity: volume, value: 1000, unit: L, kind: interval, interval_seconds: 3600}
  - name: red flag that is neither 0 nor 1
    source: constructed
    message: DailyLog
    hex: >-
      0101 00 0201151d0218 0201 8102 8306a5 8001 8204 8407 860a 880d 8a10 8c13 8e16 9019 921c 941f 9622 9825 9a28
      9c2b 9e2e a031 a234 a437 a63a a83d aa40 ac43 fffe a101 a202 a303 a404 a505 a606 9111 9212 9313 9414 9515 9616
      8121 8222 8323 8424 8525 ffff b1c2 d3e4 02 ffffffffffffffffffffffffffffffffffffffffffffff
    error: range
    field: red_flag
  - name: daily log cut in hour 1
    source: constructed
    message: DailyLog
    hex: 0101 00 0201151d0218 0201 8102 8306a5 8001 82
    error: short
    field: hourly_liters[1]
  - name: reply of firmware 1.3
    source: vendor document
    message: OTAReply
    hex: 01 03 00 11 01 00 0a 01 0f 01 03 00 01 01 06 cc 05 9a bc
    value:
      header:
        {product_id: 0, time: "2015-01-10T00:01:17Z", firmware_major: 1, firmware_minor: 3, day_count: 1,
         storage_week: 1, day_or_reset_flags: 6, marker: cc}
      opcode: activate
      message_number: 39612
  - name: reply of 48 bytes
    source: constructed
    message: OTAReply
    hex: 0103 00 2f3a171f0c8f 8192 a3b4 c5d6cc 10 e7f8 808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c
    value:
      header:
        {product_id: 0, time: "2143-12-31T23:58:47Z", firmware_major: 129, firmware_minor: 146, day_count: 41908,
         storage_week: 197, day_or_reset_flags: 214, marker: cc}
      opcode: firmware_upgrade
      message_number: 59384
      data: 808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c
  - name: reply cut in its data
    source: constructed
    message: OTAReply
    hex: 0103 00 2f3a171f0c8f 8192 a3b4 c5d6cc 10 e7f8 0000
    error: short
    field: data
  - name: retry of firmware 2.1
    source: constructed
    message: Retry
    hex: 01 04
    value: {}
  - name: retry with a header
    source: constructed
    message: Retry
    hex: 0104 00 2f3a171f0c8f 8192 a3b4 c5d6cc
    value:
      header:
        {product_id: 0, time: "2143-12-31T23:58:47Z", firmware_major: 129, firmware_minor: 146, day_count: 41908,
         storage_week: 197, day_or_reset_flags: 214, marker: cc}
  - name: check-in
    source: constructed
    message: CheckIn
    hex: 0105 00 2f3a171f0c8f 8192 a3b4 c5d6cc
    value:
      header:
        {product_id: 0, time: "2143-12-31T23:58:47Z", firmware_major: 129, firmware_minor: 146, day_count: 41908,
         storage_week: 197, day_or_reset_flags: 214, marker: cc}
  - name: check-in with a byte too many
    source: constructed
    message: CheckIn
    hex: 0105 00 2f3a171f0c8f 8192 a3b4 c5d6cc 00
    error: trailing
  - name: SOS
    source: constructed
    message: SOS
    hex: 0106 00 555555555555 8192 5555555555
    value: {product_id: 0, reserved: "555555555555", firmware_major: 129, firmware_minor: 146, reserved_2: "5555555555"}
    received_at: 2024-03-05T10:00:00Z
    readings: [{time: 2024-03-05T10:00:00Z, channel: bootloader, quantity: sensor_fault, value: 1, kind: momentary}]
  - name: check-in of product 3
    source: constructed
    message: CheckIn
    hex: 0105 03 050403020114 0201 0000 0000cc
    error: unknown
    field: header.product_id
  - name: longer final assembly of product 3
    source: constructed
    message: FinalAssembly
    hex: 0100 03 050403020114 0201 0000 0000cc 0000
    error: unknown
    field: header.product_id
  - name: shorter daily log of product 3
    source: constructed
    message: DailyLog
    hex: 0101 03 050403020114 0201 0000 0000cc 0000
    error: unknown
    field: header.product_id
  - name: message that only product 3 has
    source: constructed
    direction: uplink
    hex: 0121 03 050403020114 0201 0000 0000cc
    error: unknown
    field: message_id
  - name: retired weekly log
    source: constructed
    direction: uplink
    hex: 0102 00 31020001010f 0103 0001 0006cc
    error: unknown
    field: message_id
  - name: clock update
    source: vendor document
    message: ClockUpdate
    hex: 01 11 22 33 16 02 00 04
    value: {message_number: 4386, seconds: 51, minutes: 22, hours: 2, days: 4}
  - name: clock update with top bits set
    source: constructed
    message: ClockUpdate
    hex: 01 8192 a3 b4 c5 d6e7
    value: {message_number: 33170, seconds: 163, minutes: 180, hours: 197, days: 55015}
  - name: clock update with one byte of days
    source: constructed
    message: ClockUpdate
    hex: 01 11 22 33 16 02 04
    error: short
    field: days
  - name: alignment to 05:00:00
    source: vendor document
    message: StorageAlignment
    hex: 02 11 22 00 00 05
    value: {message_number: 4386, second: 0, minute: 0, hour: 5}
  - name: alignment to 10:30:00
    source: vendor document
    message: StorageAlignment
    hex: 02 11 22 00 30 10
    value: {message_number: 4386, second: 0, minute: 30, hour: 10}
  - name: alignment to 04:31:21
    source: vendor document
    message: StorageAlignment
    hex: 02 11 22 21 31 04
    value: {message_number: 4386, second: 21, minute: 31, hour: 4}
  - name: alignment to 23:58:59
    source: constructed
    message: StorageAlignment
    hex: 02 8192 59 58 23
    value: {message_number: 33170, second: 59, minute: 58, hour: 23}
  - name: alignment that is not BCD
    source: constructed
    message: StorageAlignment
    hex: 02 1122 00 1e 05
    error: range
    field: minute
  - name: alignment to hour 24
    source: constructed
    message: StorageAlignment
    value: {message_number: 1, second: 0, minute: 0, hour: 24}
    error: range
    field: hour
  - name: reset data
    source: vendor document
    message: ResetData
    hex: 03 00 00
    value: {message_number: 0}
  - name: reset data with top bits set
    source: constructed
    message: ResetData
    hex: 03 83c1
    value: {message_number: 33729}
  - name: reset red flag
    source: constructed
    message: ResetRedFlag
    hex: 04 84c2
    value: {message_number: 33986}
  - name: activate
    source: constructed
    message: Activate
    hex: 05 85c3
    value: {message_number: 34243}
  - name: deactivate
    source: constructed
    message: Deactivate
    hex: 06 86c4
    value: {message_number: 34500}
  - name: update constants
    source: vendor document
    message: UpdateConstants
    hex: 07 11 22 02 7f 02 4d 01 ef 01 ff 01 fe 02 b9 02 04 01 44 00 d8 00 b2 00 4e 00 2a 00 00
    value:
      message_number: 4386
      thresholds: [639, 589, 495, 511, 510, 697]
      flow_rates_ml_per_s: [516, 324, 216, 178, 78, 42, 0]
  - name: update constants with top bits set
    source: constructed
    message: UpdateConstants
    hex: 07 87c5 9081 9183 9285 9387 9489 958b 968d 978f 9891 9993 9a95 9b97 9c99
    value:
      message_number: 34757
      thresholds: [36993, 37251, 37509, 37767, 38025, 38283]
      flow_rates_ml_per_s: [38541, 38799, 39057, 39315, 39573, 39831, 40089]
  - name: reset device
    source: vendor document
    message: ResetDevice
    hex: 08 00 00 aa 55 cc 33
    value: {message_number: 0}
  - name: reset device with top bits set
    source: constructed
    message: ResetDevice
    hex: 08 88c6 aa55cc33
    value: {message_number: 35014}
  - name: reset device with the wrong key
    source: constructed
    message: ResetDevice
    hex: 08 0000 aa55cc34
    error: constant
    field: key
  - name: firmware upgrade of two sections
    source: constructed
    message: FirmwareUpgrade
    hex: 10 90c7 31415926 02 a5 80 c400 0009 bb3d 313233343536373839 a5 81 ffde 0003 3ec8 f0e1d2
    value:
      message_number: 37063
      sections:
        [{number: 128, address: 50176, data: "313233343536373839"}, {number: 129, address: 65502, data: "f0e1d2"}]
  - name: firmware section with a wrong CRC
    source: constructed
    message: FirmwareUpgrade
    hex: 10 0001 31415926 01 a5 00 c400 0009 3dbb 313233343536373839
    error: checksum
    field: sections[0].crc
  - name: firmware section longer than the packet
    source: constructed
    message: FirmwareUpgrade
    hex: 10 0001 31415926 01 a5 00 c400 ffff bb3d 313233343536373839
    error: short
  - name: unknown opcode
    source: constructed
    direction: downlink
    hex: 09 0001
    error: unknown
    field: opcode
