# yaml-language-server: $schema=schema.json
meterwire: 1
package: hayen
doc: Hayen Eclipse, a pulse and M-Bus modem that reports over UDP (frames 1.3).
endian: little

enums:
  CRCVariant:
    doc: Which CRC with polynomial 0x1021 a modem means by "CCITT".
    0: ccitt_false
    1: xmodem
    2: kermit
    3: aug_ccitt
  BCCVariant:
    doc: Whether the XOR of a response includes its start byte.
    0: with_start
    1: without_start
  ErrorCode:
    doc: What the server made of a notification.
    0: none
    1: truncated
    2: size
    3: crc

params:
  crc: {enum: CRCVariant, doc: The CRC of notifications. The vendor does not say which variant it is.}
  bcc: {enum: BCCVariant, doc: The check byte of responses. The vendor does not say what it covers.}
  liters_per_pulse:
    doc: The worth of one of the meter's own pulses. Without it and both K factors, the counters read as pulses.
    type: decimal
    range: 1e-38..3.4e38
  k1: {type: decimal, range: 1..1e19, doc: "The factor of the forward and reverse counters, from the modem's device info."}
  k2: {type: decimal, range: 1..1e19, doc: The factor of the compensated counter.}

structs:
  Status:
    doc: The modem's alarms.
    fields:
      - bits: u8
        fields:
          - {name: cover_opened, at: 0}
          - {name: sim_removed, at: 1}
          - {name: low_power, at: 2}

  DeviceInfo:
    doc: What a modem says about itself each time it starts.
    fields:
      - {name: time, type: u32, epoch: unix}
      - {name: imei, type: text, size: 16}
      - {name: modem_type, type: text, size: 16}
      - {name: sim_id, type: text, size: 20}
      - {name: imsi, type: text, size: 16}
      - {name: version, type: text, size: 8}
      - {name: ip_address, type: text, size: 16}
      - {name: local_port, type: u16}
      - {name: reset_count, type: u16}
      - {name: battery_mv, type: u16, unit: mV}
      - {name: brand, type: u8}
      - {name: status, type: Status}
      - {name: signal_csq, type: u8, sentinel: 99, doc: "Signal quality from 0 to 31, as AT+CSQ gives it."}
      - {name: meter_type, type: u8, doc: "0xff for M-Bus. Otherwise K1 is ten to the high nibble and K2 ten to the low one."}
      - {name: meter_count, type: u8}
      - {name: extra, type: bytes, size: rest, doc: Fields that later firmware appends.}
      - {name: signal, value: 2 * signal_csq - 113, if: signal_csq <= 31, unit: dBm, hidden: true}
    readings:
      - time: time if time != 1970-01-01T00:00:00Z # a clock that was never set
        readings:
          - {quantity: battery_voltage, value: battery_mv}
          - {quantity: signal_strength, value: signal}

  PR7Sample:
    doc: The pulse counters at one moment.
    fields:
      - {name: time, type: u32, epoch: unix}
      - {name: forward, type: u32, doc: "Pulses of forward flow, each worth K1."}
      - {name: reverse, type: u32, doc: "Pulses of reverse flow, each worth K1."}
      - {name: compensated, type: u32, doc: "Pulses of forward less reverse flow, each worth K2."}
      - bits: u8
        fields:
          - {name: passive, at: 0}
          - {name: tamper, at: 7, doc: "The pulse unit was tampered with, or its battery is empty."}
    readings:
      - time: time if time != 1970-01-01T00:00:00Z
        readings:
          - if: present(liters_per_pulse * k1 * k2)
            readings:
              - {quantity: volume, kind: total, channel: forward, value: forward * k1 * liters_per_pulse, unit: L, auxiliary: true}
              - {quantity: volume, kind: total, channel: reverse, value: reverse * k1 * liters_per_pulse, unit: L, auxiliary: true}
              - {quantity: volume, kind: total, channel: compensated, value: compensated * k2 * liters_per_pulse, unit: L}
          - if: not present(liters_per_pulse * k1 * k2)
            readings:
              - {quantity: pulses, kind: total, channel: forward, value: forward, auxiliary: true}
              - {quantity: pulses, kind: total, channel: reverse, value: reverse, auxiliary: true}
              - {quantity: pulses, kind: total, channel: compensated, value: compensated}
          - {quantity: tamper, channel: pulse_unit, value: tamper}

  PR7Data:
    doc: Samples of a PR6 or PR7 pulse unit, usually one for each hour of a day.
    fields:
      - {name: sample_count, type: u8}
      - {name: samples, type: PR7Sample, count: sample_count}

  MBusSample:
    doc: One answer of one M-Bus meter.
    fields:
      - {name: time, type: u32, epoch: unix}
      - {name: meter_id, type: u8, doc: Which of the modem's meters answered.}
      - {name: length, type: u8}
      - {name: data, type: bytes, size: length, doc: "A long frame, or application data from the CI field on."}
      - {name: spacer, type: u8, const: 0x7c}

  MBusData:
    doc: Samples of the modem's M-Bus meters. They stay bytes here, and give none of this spec's readings.
    fields:
      - {name: sample_count, type: u8}
      - {name: samples, type: MBusSample, count: sample_count}

messages:
  Notification:
    doc: What a modem sends. Nothing is escaped, so 0x7e also occurs inside it.
    direction: uplink
    scan: true
    fields:
      - {name: start, type: u8, const: 0x7e}
      - {name: payload_type, type: u8, supported: 0..2}
      - {name: modem_id, type: u32}
      - {name: status, type: Status}
      - {name: payload_size, type: u16}
      - name: payload
        size: payload_size
        switch: payload_type
        cases:
          0: DeviceInfo
          1: PR7Data
          2: MBusData
      - name: crc16
        type: u16
        checksum:
          switch: crc
          cases:
            ccitt_false: {algorithm: CRC-16/CCITT-FALSE, over: start..payload}
            xmodem: {algorithm: CRC-16/XMODEM, over: start..payload}
            kermit: {algorithm: CRC-16/KERMIT, over: start..payload}
            aug_ccitt: {algorithm: CRC-16/AUG-CCITT, over: start..payload}
      - {name: end, type: u8, const: 0x7e}
    readings:
      - {quantity: tamper, channel: cover, value: status.cover_opened or (payload.DeviceInfo.status.cover_opened otherwise false)}
      - {quantity: tamper, channel: sim, value: status.sim_removed or (payload.DeviceInfo.status.sim_removed otherwise false)}
      - {quantity: low_battery, value: status.low_power or (payload.DeviceInfo.status.low_power otherwise false)}

  Response:
    doc: The server's answer to a notification.
    direction: downlink
    fields:
      - {name: start, type: u8, const: 0x7e}
      - {name: error_code, type: u8, enum: ErrorCode}
      - {name: accepted_samples, type: u16}
      - {name: time, type: u32, epoch: unix, doc: The server's clock.}
      - {name: command_size, type: u16}
      - {name: command, type: text, size: command_size, doc: "Commands for the modem, with a newline between each two."}
      - name: block_check
        type: u8
        checksum:
          switch: bcc
          cases:
            with_start: {algorithm: xor, over: start..command}
            without_start: {algorithm: xor, over: error_code..command}
      - {name: end, type: u8, const: 0x7e}

# No capture of a modem is public. These packets were laid out from the vendor's
# tables with Python's struct module, and their CRCs come from its binascii.crc_hqx.
vectors:
  - name: device info
    source: constructed
    message: Notification
    hex: >-
      7e00e9030000006b00 20ede665 34393031353432303332333735313800
      45636c69707365204c50000000000000
      3839303031303132333435363738393031323300
      30303130313031323334353637383900 312e332e30000000
      3139322e302e322e3137000000000000 89130c001a0e0100111201 624b7e
    value:
      modem_id: 1001
      status: {cover_opened: false, sim_removed: false, low_power: false}
      payload:
        case: DeviceInfo
        time: "2024-03-05T10:00:00Z"
        imei: "490154203237518"
        modem_type: "Eclipse LP"
        sim_id: "8900101234567890123"
        imsi: "001010123456789"
        version: "1.3.0"
        ip_address: "192.0.2.17"
        local_port: 5001
        reset_count: 12
        battery_mv: 3610
        brand: 1
        status: {cover_opened: false, sim_removed: false, low_power: false}
        signal_csq: 17
        meter_type: 18
        meter_count: 1
        extra: ""
    readings:
      - {time: 2024-03-05T10:00:00Z, quantity: battery_voltage, value: 3.61, unit: V, kind: momentary}
      - {time: 2024-03-05T10:00:00Z, quantity: signal_strength, value: -79, unit: dBm, kind: momentary}
      - {channel: cover, quantity: tamper, value: 0, kind: momentary}
      - {channel: sim, quantity: tamper, value: 0, kind: momentary}
      - {quantity: low_battery, value: 0, kind: momentary}
  - name: device info with full texts, top bits and later fields
    source: constructed
    message: Notification
    hex: >-
      7e00c4d3e2f1856e00 bbaa9988 4142434445464748494a4b4c4d4e4f50
      6162636465666768696a6b6c6d6e6f70
      3839303031303132333435363738393031323334
      30313233343536373839616263646566 76312e332e343536
      323030313a6462383a3a313233343a35 c2c1d4d3e6e5970263ff88 7e7cfe
      6c087e
    value:
      modem_id: 4058174404
      status: {cover_opened: true, sim_removed: false, low_power: true, reserved_bits: 128}
      payload:
        case: DeviceInfo
        time: "2042-08-16T03:21:31Z"
        imei: "ABCDEFGHIJKLMNOP"
        modem_type: "abcdefghijklmnop"
        sim_id: "89001012345678901234"
        imsi: "0123456789abcdef"
        version: "v1.3.456"
        ip_address: "2001:db8::1234:5"
        local_port: 49602
        reset_count: 54228
        battery_mv: 58854
        brand: 151
        status: {cover_opened: false, sim_removed: true, low_power: false}
        signal_csq: null
        meter_type: 255
        meter_count: 136
        extra: "7e7cfe"
    readings:
      - {time: 2042-08-16T03:21:31Z, quantity: battery_voltage, value: 58.854, unit: V, kind: momentary}
      - {channel: cover, quantity: tamper, value: 1, kind: momentary}
      - {channel: sim, quantity: tamper, value: 1, kind: momentary}
      - {quantity: low_battery, value: 1, kind: momentary}
  - name: two pulse samples
    source: constructed
    message: Notification
    hex: 7e01e9030000002300 02 20ede665b0040000220000008e04000000 30fbe665fb04000024000000d704000000 56557e
    value:
      modem_id: 1001
      status: {cover_opened: false, sim_removed: false, low_power: false}
      payload:
        case: PR7Data
        samples:
          - {time: "2024-03-05T10:00:00Z", forward: 1200, reverse: 34, compensated: 1166, passive: false, tamper: false}
          - {time: "2024-03-05T11:00:00Z", forward: 1275, reverse: 36, compensated: 1239, passive: false, tamper: false}
    params: {liters_per_pulse: 0.1, k1: 10, k2: 100}
    readings:
      - {time: 2024-03-05T10:00:00Z, channel: forward, quantity: volume, value: 1200, unit: L, kind: total, auxiliary: true}
      - {time: 2024-03-05T10:00:00Z, channel: reverse, quantity: volume, value: 34, unit: L, kind: total, auxiliary: true}
      - {time: 2024-03-05T10:00:00Z, channel: compensated, quantity: volume, value: 11660, unit: L, kind: total}
      - {time: 2024-03-05T10:00:00Z, channel: pulse_unit, quantity: tamper, value: 0, kind: momentary}
      - {time: 2024-03-05T11:00:00Z, channel: forward, quantity: volume, value: 1275, unit: L, kind: total, auxiliary: true}
      - {time: 2024-03-05T11:00:00Z, channel: reverse, quantity: volume, value: 36, unit: L, kind: total, auxiliary: true}
      - {time: 2024-03-05T11:00:00Z, channel: compensated, quantity: volume, value: 12390, unit: L, kind: total}
      - {time: 2024-03-05T11:00:00Z, channel: pulse_unit, quantity: tamper, value: 0, kind: momentary}
      - {channel: cover, quantity: tamper, value: 0, kind: momentary}
      - {channel: sim, quantity: tamper, value: 0, kind: momentary}
      - {quantity: low_battery, value: 0, kind: momentary}
  - name: pulse samples with top bits, flags and 0x7e inside
    source: constructed
    message: Notification
    hex: >-
      7e017e7e7e7e063400 03 8483828194939291a4a3a2a1b4b3b2b101
      ffffffff7e7e7e7e7c7c7c7cfcfdfeff80
      0000000001000000020000000300000042 3ba87e
    value:
      modem_id: 2122219134
      status: {cover_opened: false, sim_removed: true, low_power: true}
      payload:
        case: PR7Data
        samples:
          - {time: "2038-11-08T07:30:12Z", forward: 2442302356, reverse: 2711790500, compensated: 2981278644, passive: true, tamper: false}
          - {time: "2106-02-07T06:28:15Z", forward: 2122219134, reverse: 2088533116, compensated: 4294901244, passive: false, tamper: true}
          - {time: "1970-01-01T00:00:00Z", forward: 1, reverse: 2, compensated: 3, passive: false, tamper: false, reserved_bits: 66}
    params: {liters_per_pulse: 0.1, k1: 10}
    readings:
      - {time: 2038-11-08T07:30:12Z, channel: forward, quantity: pulses, value: 2442302356, kind: total, auxiliary: true}
      - {time: 2038-11-08T07:30:12Z, channel: reverse, quantity: pulses, value: 2711790500, kind: total, auxiliary: true}
      - {time: 2038-11-08T07:30:12Z, channel: compensated, quantity: pulses, value: 2981278644, kind: total}
      - {time: 2038-11-08T07:30:12Z, channel: pulse_unit, quantity: tamper, value: 0, kind: momentary}
      - {time: 2106-02-07T06:28:15Z, channel: forward, quantity: pulses, value: 2122219134, kind: total, auxiliary: true}
      - {time: 2106-02-07T06:28:15Z, channel: reverse, quantity: pulses, value: 2088533116, kind: total, auxiliary: true}
      - {time: 2106-02-07T06:28:15Z, channel: compensated, quantity: pulses, value: 4294901244, kind: total}
      - {time: 2106-02-07T06:28:15Z, channel: pulse_unit, quantity: tamper, value: 1, kind: momentary}
      - {channel: forward, quantity: pulses, value: 1, kind: total, auxiliary: true}
      - {channel: reverse, quantity: pulses, value: 2, kind: total, auxiliary: true}
      - {channel: compensated, quantity: pulses, value: 3, kind: total}
      - {channel: pulse_unit, quantity: tamper, value: 0, kind: momentary}
      - {channel: cover, quantity: tamper, value: 0, kind: momentary}
      - {channel: sim, quantity: tamper, value: 1, kind: momentary}
      - {quantity: low_battery, value: 1, kind: momentary}
  - name: a day of pulse samples
    source: constructed
    message: Notification
    hex: >-
      7e01ea030000019901 18 20ede66550c30000c800000088c2000000
      30fbe66575c30000c9000000acc2000000
      4009e7659ac30000ca000000d0c2000000
      5017e765bfc30000cb000000f4c2000000
      6025e765e4c30000cc00000018c3000000
      7033e76509c40000cd0000003cc3000000
      8041e7652ec40000ce00000060c3000000
      904fe76553c40000cf00000084c3000000
      a05de76578c40000d0000000a8c3000000
      b06be7659dc40000d1000000ccc3000000
      c079e765c2c40000d2000000f0c3000000
      d087e765e7c40000d300000014c4000000
      e095e7650cc50000d400000038c4000000
      f0a3e76531c50000d50000005cc4000000
      00b2e76556c50000d600000080c4000000
      10c0e7657bc50000d7000000a4c4000000
      20cee765a0c50000d8000000c8c4000000
      30dce765c5c50000d9000000ecc4000000
      40eae765eac50000da00000010c5000000
      50f8e7650fc60000db00000034c5000000
      6006e86534c60000dc00000058c5000000
      7014e86559c60000dd0000007cc5000000
      8022e8657ec60000de000000a0c5000000
      9030e865a3c60000df000000c4c5000000 2af77e
    value:
      modem_id: 1002
      status: {cover_opened: true, sim_removed: false, low_power: false}
      payload:
        case: PR7Data
        samples:
          - {time: "2024-03-05T10:00:00Z", forward: 50000, reverse: 200, compensated: 49800, passive: false, tamper: false}
          - {time: "2024-03-05T11:00:00Z", forward: 50037, reverse: 201, compensated: 49836, passive: false, tamper: false}
          - {time: "2024-03-05T12:00:00Z", forward: 50074, reverse: 202, compensated: 49872, passive: false, tamper: false}
          - {time: "2024-03-05T13:00:00Z", forward: 50111, reverse: 203, compensated: 49908, passive: false, tamper: false}
          - {time: "2024-03-05T14:00:00Z", forward: 50148, reverse: 204, compensated: 49944, passive: false, tamper: false}
          - {time: "2024-03-05T15:00:00Z", forward: 50185, reverse: 205, compensated: 49980, passive: false, tamper: false}
          - {time: "2024-03-05T16:00:00Z", forward: 50222, reverse: 206, compensated: 50016, passive: false, tamper: false}
          - {time: "2024-03-05T17:00:00Z", forward: 50259, reverse: 207, compensated: 50052, passive: false, tamper: false}
          - {time: "2024-03-05T18:00:00Z", forward: 50296, reverse: 208, compensated: 50088, passive: false, tamper: false}
          - {time: "2024-03-05T19:00:00Z", forward: 50333, reverse: 209, compensated: 50124, passive: false, tamper: false}
          - {time: "2024-03-05T20:00:00Z", forward: 50370, reverse: 210, compensated: 50160, passive: false, tamper: false}
          - {time: "2024-03-05T21:00:00Z", forward: 50407, reverse: 211, compensated: 50196, passive: false, tamper: false}
          - {time: "2024-03-05T22:00:00Z", forward: 50444, reverse: 212, compensated: 50232, passive: false, tamper: false}
          - {time: "2024-03-05T23:00:00Z", forward: 50481, reverse: 213, compensated: 50268, passive: false, tamper: false}
          - {time: "2024-03-06T00:00:00Z", forward: 50518, reverse: 214, compensated: 50304, passive: false, tamper: false}
          - {time: "2024-03-06T01:00:00Z", forward: 50555, reverse: 215, compensated: 50340, passive: false, tamper: false}
          - {time: "2024-03-06T02:00:00Z", forward: 50592, reverse: 216, compensated: 50376, passive: false, tamper: false}
          - {time: "2024-03-06T03:00:00Z", forward: 50629, reverse: 217, compensated: 50412, passive: false, tamper: false}
          - {time: "2024-03-06T04:00:00Z", forward: 50666, reverse: 218, compensated: 50448, passive: false, tamper: false}
          - {time: "2024-03-06T05:00:00Z", forward: 50703, reverse: 219, compensated: 50484, passive: false, tamper: false}
          - {time: "2024-03-06T06:00:00Z", forward: 50740, reverse: 220, compensated: 50520, passive: false, tamper: false}
          - {time: "2024-03-06T07:00:00Z", forward: 50777, reverse: 221, compensated: 50556, passive: false, tamper: false}
          - {time: "2024-03-06T08:00:00Z", forward: 50814, reverse: 222, compensated: 50592, passive: false, tamper: false}
          - {time: "2024-03-06T09:00:00Z", forward: 50851, reverse: 223, compensated: 50628, passive: false, tamper: false}
  - name: no pulse samples
    source: constructed
    message: Notification
    hex: 7e01eb030000040100 00 ba6f7e
    value:
      modem_id: 1003
      status: {cover_opened: false, sim_removed: false, low_power: true}
      payload:
        case: PR7Data
        samples: []
  - name: M-Bus samples as a long frame, as application data and empty
    source: constructed
    message: Notification
    hex: >-
      7e0201000080023800 03 20ede665011b
      6815156808057221436587e53601072a000000041387d61200a216 7c
      c0b0a0908207 7804137e7c7e00 7c 30fbe6650300 7c 19877e
    value:
      modem_id: 2147483649
      status: {cover_opened: false, sim_removed: true, low_power: false}
      payload:
        case: MBusData
        samples:
          - {time: "2024-03-05T10:00:00Z", meter_id: 1, data: "6815156808057221436587e53601072a000000041387d61200a216"}
          - {time: "2046-11-21T21:55:12Z", meter_id: 130, data: "7804137e7c7e00"}
          - {time: "2024-03-05T11:00:00Z", meter_id: 3, data: ""}
  - name: the CRC as xmodem
    source: constructed
    message: Notification
    params: {crc: xmodem}
    hex: 7e01e9030000001200 01 20ede665b0040000220000008e04000000 5adb7e
    value:
      modem_id: 1001
      status: {cover_opened: false, sim_removed: false, low_power: false}
      payload:
        case: PR7Data
        samples:
          - {time: "2024-03-05T10:00:00Z", forward: 1200, reverse: 34, compensated: 1166, passive: false, tamper: false}
  - name: the CRC as kermit
    source: constructed
    message: Notification
    params: {crc: kermit}
    hex: 7e01e9030000001200 01 20ede665b0040000220000008e04000000 57dc7e
    value:
      modem_id: 1001
      status: {cover_opened: false, sim_removed: false, low_power: false}
      payload:
        case: PR7Data
        samples:
          - {time: "2024-03-05T10:00:00Z", forward: 1200, reverse: 34, compensated: 1166, passive: false, tamper: false}
  - name: the CRC as aug_ccitt
    source: constructed
    message: Notification
    params: {crc: aug_ccitt}
    hex: 7e01e9030000001200 01 20ede665b0040000220000008e04000000 3c307e
    value:
      modem_id: 1001
      status: {cover_opened: false, sim_removed: false, low_power: false}
      payload:
        case: PR7Data
        samples:
          - {time: "2024-03-05T10:00:00Z", forward: 1200, reverse: 34, compensated: 1166, passive: false, tamper: false}
  - name: the CRC of another variant
    source: constructed
    message: Notification
    hex: 7e01e9030000001200 01 20ede665b0040000220000008e04000000 57dc7e
    error: checksum
    field: crc16
  - name: a flipped bit in a counter
    source: constructed
    message: Notification
    hex: 7e01e9030000001200 01 20ede665b1040000220000008e04000000 09a37e
    error: checksum
    field: crc16
  - name: cut inside the payload
    source: constructed
    message: Notification
    hex: 7e01e9030000001200 01 20ede665b004000022
    error: short
    field: payload
  - name: cut before the end byte
    source: constructed
    message: Notification
    hex: 7e01e9030000001200 01 20ede665b0040000220000008e04000000 09a3
    error: short
    field: end
  - name: more samples counted than sent
    source: constructed
    message: Notification
    hex: 7e01e9030000001200 02 20ede665b0040000220000008e04000000 7ba37e
    error: short
  - name: fewer samples counted than sent
    source: constructed
    message: Notification
    hex: 7e01e9030000002300 01 20ede665b0040000220000008e04000000 30fbe665fb04000024000000d704000000 09fc7e
    error: trailing
    field: payload
  - name: a byte after the frame
    source: constructed
    message: Notification
    hex: 7e01e9030000001200 01 20ede665b0040000220000008e04000000 09a37e 00
    error: trailing
  - name: a wrong start byte
    source: constructed
    message: Notification
    hex: 7f01e9030000001200 01 20ede665b0040000220000008e04000000 6fb67e
    error: constant
    field: start
  - name: a wrong end byte
    source: constructed
    message: Notification
    hex: 7e01e9030000001200 01 20ede665b0040000220000008e04000000 09a37c
    error: constant
    field: end
  - name: an unknown payload type
    source: constructed
    message: Notification
    hex: 7e03e9030000001200 01 20ede665b0040000220000008e04000000 eaeb7e
    error: unknown
    field: payload_type
  - name: a wrong spacer
    source: constructed
    message: Notification
    hex: 7e02e9030000000f00 01 c0b0a0908207 7804137e7c7e00 7e 24b47e
    error: constant
    field: "payload.samples[0].spacer"
  - name: M-Bus data longer than the payload
    source: constructed
    message: Notification
    hex: 7e02e9030000000f00 01 c0b0a0908210 7804137e7c7e00 7c 33767e
    error: short
    field: "payload.samples[0].data"
  - name: an acknowledgement
    source: constructed
    message: Response
    hex: 7e00180020ede6650000 287e
    value: {error_code: none, accepted_samples: 24, time: "2024-03-05T10:00:00Z", command: ""}
  - name: two commands and top bits
    source: constructed
    message: Response
    hex: 7e008281f4f3f2f10f00 66697273747e0a7365636f6e643d32 677e
    value: {error_code: none, accepted_samples: 33154, time: "2098-08-18T20:13:40Z", command: "first~\nsecond=2"}
  - name: the answer to a truncated frame
    source: constructed
    message: Response
    hex: 7e01000021ede6650000 307e
    value: {error_code: truncated, accepted_samples: 0, time: "2024-03-05T10:00:01Z", command: ""}
  - name: the answer to wrong sizes
    source: constructed
    message: Response
    hex: 7e02000022ede6650000 307e
    value: {error_code: size, accepted_samples: 0, time: "2024-03-05T10:00:02Z", command: ""}
  - name: the answer to a wrong CRC
    source: constructed
    message: Response
    hex: 7e03000023ede6650000 307e
    value: {error_code: crc, accepted_samples: 0, time: "2024-03-05T10:00:03Z", command: ""}
  - name: an error code with no name
    source: constructed
    message: Response
    hex: 7e84000024ede6650000 b07e
    value: {error_code: 132, accepted_samples: 0, time: "2024-03-05T10:00:04Z", command: ""}
  - name: the BCC without the start byte
    source: constructed
    message: Response
    params: {bcc: without_start}
    hex: 7e00020020ede6650500 6669727374 337e
    value: {error_code: none, accepted_samples: 2, time: "2024-03-05T10:00:00Z", command: "first"}
  - name: the BCC of the other variant
    source: constructed
    message: Response
    hex: 7e00020020ede6650500 6669727374 337e
    error: checksum
    field: block_check
  - name: a command longer than the response
    source: constructed
    message: Response
    hex: 7e00020020ede6650800 6669727374 407e
    error: short
    field: command
