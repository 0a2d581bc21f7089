# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: innotas
doc: The Innotas Modularis water meter. Its totals are assumed to be in litres.
endian: big

enums:
  Interval: {0: normal, 1: daily, 2: weekly, 3: fortnightly, 4..7: two_minutes}

messages:
  Total:
    direction: uplink
    ports: [1]
    fields:
      - &total {name: total_l, type: u32, unit: L}
    readings:
      - &volume {quantity: volume, kind: total, value: total_l}
  Status:
    direction: uplink
    ports: [2]
    fields:
      - *total
      - {name: due_date_total_l, type: u32, unit: L}
      - name: errors
        bits: u8
        fields: [{name: measuring, at: 0}, {name: tamper, at: 1}, {name: battery, at: 2}, {name: checksum, at: 3}, {name: radio, at: 4}, {name: reset, at: 5}]
      - {bits: u8, fields: [{name: interval, at: 0-2, enum: Interval}, {name: due_date_type, at: 3, type: uint}, {name: leak, at: 7}]}
      - {name: due_month, type: u8}
    readings:
      - *volume
      - {quantity: leak, value: leak}
      - {quantity: tamper, value: errors.tamper}
      - {quantity: low_battery, value: errors.battery}
      - {quantity: sensor_fault, value: errors.measuring}
  Statistics:
    direction: uplink
    ports: [3]
    fields:
      - *total
      - {name: highest_flow, type: u16}
      - {name: standstill_percent, type: u8, scale: 0.5, unit: "%"}
      - {name: starts, type: u16}
      - {name: lowest_flow, type: u16}
    readings: [*volume]
  Hours:
    direction: uplink
    ports: [4]
    fields:
      - *total
      - {name: hourly_flows, type: u16, count: 4}
    readings: [*volume]

vectors:
  - name: total
    source: constructed
    message: Total
    hex: "80000001"
    value: {total_l: 2147483649}
    readings: [{quantity: volume, value: 2147483649, unit: L, kind: total}]
  - name: a leak, sent every two minutes
    source: constructed
    message: Status
    hex: 00003039 000003e8 06 8e 06
    value:
      total_l: 12345
      due_date_total_l: 1000
      errors: {measuring: false, tamper: true, battery: true, checksum: false, radio: false, reset: false}
      interval: two_minutes
      interval_raw: 6
      due_date_type: 1
      leak: true
      due_month: 6
    readings:
      - &shown {quantity: volume, value: 12345, unit: L, kind: total}
      - {quantity: leak, value: 1, kind: momentary}
      - {quantity: tamper, value: 1, kind: momentary}
      - {quantity: low_battery, value: 1, kind: momentary}
      - {quantity: sensor_fault, value: 0, kind: momentary}
  - name: statistics
    source: constructed
    message: Statistics
    hex: 00003039 0201 65 0007 000c
    value: {total_l: 12345, highest_flow: 513, standstill_percent: 50.5, starts: 7, lowest_flow: 12}
    readings: [*shown]
  - name: hours
    source: constructed
    message: Hours
    hex: 00003039 0001 0200 0000 ffff
    value: {total_l: 12345, hourly_flows: [1, 512, 0, 65535]}
    readings: [*shown]
