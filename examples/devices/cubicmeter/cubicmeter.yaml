# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: cubicmeter
doc: The uplinks of the Quandify CubicMeter 1.1, a clamp-on water meter.
endian: little

enums:
  Leak: {doc: How large a leak is. The lower values have no published names., 3: medium, 4: large}
  Result: {doc: What became of a downlink., 0: ok, 1: command_error, 2: payload_error, 3: value_error}
  State: {doc: How far the installation has come., 3: ready, 4: pipe_selection, 5: metering}
  Pipe:
    doc: The material of the pipe and its diameter in millimeters.
    0: custom
    1: copper_15
    2: copper_18
    3: copper_22
    4: chrome_15
    5: chrome_18
    6: chrome_22
    7: pal_16
    8: pal_20
    9: pal_25
    14: pex_16
    15: pex_20
    16: pex_25
    17: distpipe

structs:
  NoReport:
    doc: The body of a reply that has only a result.
    fields: []
  HardwareReport:
    doc: What the meter is and what it is mounted on.
    fields:
      - name: firmware
        bits: u32
        fields:
          - {name: major, at: 24-31}
          - {name: minor, at: 16-23}
          - {name: patch, at: 0-15}
          - {name: version, text: "{major}.{minor}.{patch}"}
      - {name: hardware_version, type: u8}
      - {name: state, type: u8, enum: State, range: enum}
      - {type: reserved, size: 22}
      - {name: pipe, type: u8, enum: Pipe, range: enum}
      - {type: reserved, size: 6}
  SettingsReport:
    doc: The meter's settings, of which one has a published place.
    fields:
      - {type: reserved, size: 5}
      - {name: report_interval, type: u32}
      - {type: reserved, size: 29}

messages:
  StatusReport:
    doc: The periodic report, which can also be the body of a reply.
    direction: uplink
    ports: [1]
    fields:
      - {type: reserved, size: 4}
      - bits: u16
        fields:
          - {name: error_code, at: 0-14, doc: 384 is reverse flow.}
          - {name: sensing, at: 15, invert: true}
      - {name: total_liters, type: u32, unit: L}
      - {type: reserved, size: 12}
      - {name: leak, type: u8, enum: Leak}
      - {name: battery_active_mv, type: u8, scale: 8, offset: 1800, unit: mV}
      - {name: battery_recovered_mv, type: u8, scale: 8, offset: 1800, unit: mV}
      - {name: water_min_c, type: u8, scale: 0.5, offset: -20, unit: °C}
      - {name: water_max_c, type: u8, scale: 0.5, offset: -20, unit: °C}
      - {name: ambient_c, type: u8, scale: 0.5, offset: -20, unit: °C}
    readings:
      - {quantity: volume, kind: total, value: total_liters}
      - {quantity: leak, value: leak == medium or leak == large}
      - {quantity: backflow, value: error_code == 384}
      - {quantity: sensor_fault, value: not sensing}
      - {quantity: battery_voltage, value: battery_recovered_mv}
      - {quantity: temperature, channel: water_min, value: water_min_c}
      - {quantity: temperature, channel: water_max, value: water_max_c}
      - {quantity: temperature, channel: ambient, value: ambient_c}
  Reply:
    doc: The answer to a downlink.
    direction: uplink
    ports: [6]
    fields:
      - {name: answered_port, type: u8}
      - {name: result, type: u8, enum: Result, range: enum}
      - {name: report_type, type: u8}
      - name: report
        switch: report_type
        cases:
          0: NoReport
          1: StatusReport
          2: HardwareReport
          4: SettingsReport

vectors:
  - name: reverse flow, not sensing, values at their limits
    source: constructed
    message: StatusReport
    hex: 00000000 8081 7b5ed0b2 000000000000000000000000 04 96ff 00ff27
    value:
      error_code: 384
      sensing: false
      total_liters: 3000000123
      leak: large
      battery_active_mv: 3000
      battery_recovered_mv: 3840
      water_min_c: -20
      water_max_c: 107.5
      ambient_c: -0.5
    readings:
      - {quantity: volume, value: 3000000123, unit: L, kind: total}
      - {quantity: leak, value: 1, kind: momentary}
      - {quantity: backflow, value: 1, kind: momentary}
      - {quantity: sensor_fault, value: 1, kind: momentary}
      - {quantity: battery_voltage, value: 3.84, unit: V, kind: momentary}
      - {channel: water_min, quantity: temperature, value: -20, unit: °C, kind: momentary}
      - {channel: water_max, quantity: temperature, value: 107.5, unit: °C, kind: momentary}
      - {channel: ambient, quantity: temperature, value: -0.5, unit: °C, kind: momentary}
  - name: status report cut short
    source: constructed
    message: StatusReport
    hex: 00000000 8081 7b5ed0b2 000000000000000000000000 04 96ff 00ff
    error: short
    field: ambient_c
  - name: status report with a byte too many
    source: constructed
    message: StatusReport
    hex: 00000000 8081 7b5ed0b2 000000000000000000000000 04 96ff 00ff27 00
    error: trailing
  - name: reply with a status report
    source: constructed
    message: Reply
    hex: 010001 a5a5a5a5 0000 71110100 a5a5a5a5a5a5a5a5a5a5a5a5 00 0080 313e4c
    value:
      answered_port: 1
      result: ok
      report:
        case: StatusReport
        error_code: 0
        sensing: true
        total_liters: 70001
        leak: 0
        battery_active_mv: 1800
        battery_recovered_mv: 2824
        water_min_c: 4.5
        water_max_c: 11
        ambient_c: 18
  - name: reply with a hardware report
    source: constructed
    message: Reply
    hex: 040002 02010703 0904 00000000000000000000000000000000000000000000 0f 000000000000
    value:
      answered_port: 4
      result: ok
      report: {case: HardwareReport, firmware: {major: 3, minor: 7, patch: 258, version: 3.7.258}, hardware_version: 9, state: pipe_selection, pipe: pex_20}
  - name: reply with a settings report
    source: constructed
    message: Reply
    hex: 130004 1111111111 80510100 2222222222222222222222222222222222222222222222222222222222
    value: {answered_port: 19, result: ok, report: {case: SettingsReport, report_interval: 86400}}
  - name: refusal
    source: constructed
    message: Reply
    hex: 13 03 00
    value: {answered_port: 19, result: value_error, report: {case: NoReport}}
  - name: unknown result
    source: constructed
    message: Reply
    hex: 13 04 00
    error: range
    field: result
  - name: unknown report
    source: constructed
    message: Reply
    hex: 13 00 03
    error: unknown
  - name: unknown state
    source: constructed
    message: Reply
    hex: 040002 02010703 0906 00000000000000000000000000000000000000000000 0f 000000000000
    error: range
    field: report.state
  - name: unknown pipe
    source: constructed
    message: Reply
    hex: 040002 02010703 0904 00000000000000000000000000000000000000000000 0a 000000000000
    error: range
    field: report.pipe
