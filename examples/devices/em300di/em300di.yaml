# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: em300di
doc: The Milesight EM300-DI, a pulse counter with a temperature and humidity sensor.
endian: little

enums:
  Alarm:
    doc: A change in the water supply.
    0: none
    1: outage
    2: outage_cleared
    3: flow_timeout
    4: flow_timeout_cleared
  Mode: {doc: What the digital input is used for., 1: level, 2: counter}

params:
  liters_per_pulse: {type: decimal, range: 0.000001..1000000, doc: The worth of a pulse. Without it the readings are pulses.}
  liters_per_unit: {type: decimal, range: 0.000001..1000000, doc: The unit to which the device itself was set to convert pulses.}

structs:
  Item:
    doc: One value of a report. Its tag gives its size, so nothing can be read after an unknown one.
    fields:
      - {name: channel, type: u8}
      - {name: kind, type: u8}
      - name: value
        switch: [channel, kind]
        cases:
          0x01 0x75: Battery
          0x03 0x67: Temperature
          0x04 0x68: Humidity
          0x05 0x00: Level
          0x05 0xc8: Pulses
          0x05 0xe1: Water
          0x85 0xe1: WaterAlarm
          0x20 0xce: PulseHistory
          0x21 0xce: WaterHistory
  Battery:
    doc: The charge that is left.
    fields: [{name: percent, type: u8, unit: "%"}]
    readings: [{quantity: battery_level, value: percent}]
  Temperature:
    doc: The temperature of the air.
    fields: [{name: temperature_c, type: i16, scale: 0.1, unit: °C}]
    readings: [{quantity: temperature, value: temperature_c}]
  Humidity:
    doc: The relative humidity of the air.
    fields: [{name: humidity_percent, type: u8, scale: 0.5, unit: "%"}]
    readings: [{quantity: relative_humidity, value: humidity_percent}]
  Level:
    doc: The state of the digital input.
    fields: [{name: level, type: u8}]
    readings: &level [{quantity: input_state, kind: momentary, value: level}]
  Pulses:
    doc: The running count of pulses.
    fields: [{name: pulses, type: u32}]
    readings: &pulses
      - {quantity: volume, kind: total, value: pulses * liters_per_pulse, unit: L}
      - {quantity: pulses, kind: total, value: pulses, if: not present(liters_per_pulse)}
  Water:
    doc: The running count as water, with the two factors that the device converts it by.
    fields:
      - {name: water_factor, type: u16, scale: 0.1}
      - {name: pulse_factor, type: u16, scale: 0.1}
      - {name: total, type: f32}
    readings:
      - {quantity: volume, kind: total, value: total * liters_per_unit, unit: L}
      - {quantity: water_units, kind: total, value: total, if: not present(liters_per_unit)}
  WaterAlarm:
    doc: An alarm, with the count at that moment.
    fields:
      - {name: water, type: Water}
      - {name: alarm, type: u8, enum: Alarm}
    readings: [{quantity: no_flow, value: alarm == outage, if: alarm == outage or alarm == outage_cleared}]

  # A history item has room for both a level and a count, and its mode says which is meant.
  # As a union, the one that is not meant cannot be mistaken for a reading.
  PulseHistory:
    doc: An earlier measurement, with a count of pulses.
    fields:
      - {name: time, type: u32, epoch: unix}
      - {name: temperature_c, type: i16, scale: 0.1, unit: °C}
      - {name: humidity_percent, type: u8, scale: 0.5, unit: "%"}
      - {name: mode, type: u8, enum: Mode}
      - name: input
        switch: mode
        size: 5
        cases: {level: LoggedLevel, counter: LoggedPulses}
        default: Unused
    readings: &history
      - {from: input, time: time}
      - {quantity: temperature, value: temperature_c, time: time}
      - {quantity: relative_humidity, value: humidity_percent, time: time}
  WaterHistory:
    doc: An earlier measurement, with a count as water.
    fields:
      - {name: time, type: u32, epoch: unix}
      - {name: temperature_c, type: i16, scale: 0.1, unit: °C}
      - {name: humidity_percent, type: u8, scale: 0.5, unit: "%"}
      - {name: alarm, type: u8, enum: Alarm}
      - {name: mode, type: u8, enum: Mode}
      - name: input
        switch: mode
        size: 9
        cases: {level: LoggedLevel, counter: LoggedWater}
        default: Unused
    readings: *history
  LoggedLevel:
    doc: The input of a history item in level mode.
    fields:
      - {name: level, type: u8}
      - {name: unused, type: bytes, size: rest}
    readings: *level
  LoggedPulses:
    doc: The input of a PulseHistory in counter mode.
    fields:
      - {type: reserved, size: 1}
      - {name: pulses, type: u32}
    readings: *pulses
  LoggedWater:
    doc: The input of a WaterHistory in counter mode.
    fields:
      - {type: reserved, size: 1}
      - {name: water, type: Water}
  Unused:
    doc: The input of a history item in any other mode.
    fields: [{name: unused, type: bytes, size: rest}]

  Setting:
    doc: One change of a setting.
    fields:
      - {name: channel, type: u8, const: 0xff}
      - {name: kind, type: u8}
      - name: value
        switch: kind
        cases:
          0x02: CollectionInterval
          0x03: ReportInterval
  CollectionInterval:
    doc: The time between measurements.
    fields: [{name: seconds, type: u16, unit: s}]
  ReportInterval:
    doc: The time between reports.
    fields: [{name: seconds, type: u16, unit: s}]

messages:
  Report:
    doc: Present and earlier measurements, in any order.
    direction: uplink
    ports: [85]
    fields:
      - {name: items, type: Item, total_size: rest}
  Configure:
    doc: Changes any number of settings.
    direction: downlink
    ports: [85]
    fields:
      - {name: settings, type: Setting, total_size: rest}

vectors:
  - name: present values
    source: constructed
    message: Report
    hex: 017525 0367effe 046881 050001 05c821436587
    value:
      items:
        - value: {case: Battery, percent: 37}
        - value: {case: Temperature, temperature_c: -27.3}
        - value: {case: Humidity, humidity_percent: 64.5}
        - value: {case: Level, level: 1}
        - value: {case: Pulses, pulses: 2271560481}
    readings:
      - {quantity: battery_level, value: 37, unit: "%", kind: momentary}
      - {quantity: temperature, value: -27.3, unit: °C, kind: momentary}
      - {quantity: relative_humidity, value: 64.5, unit: "%", kind: momentary}
      - {quantity: input_state, value: 1, kind: momentary}
      - {quantity: pulses, value: 2271560481, kind: total}
  - name: water and an alarm
    source: constructed
    message: Report
    hex: 05e11900a00f00509a44 85e10100ffff9a99993e03
    value:
      items:
        - value: {case: Water, water_factor: 2.5, pulse_factor: 400, total: 1234.5}
        - value: {case: WaterAlarm, water: {water_factor: 0.1, pulse_factor: 6553.5, total: 0.3}, alarm: flow_timeout}
    readings:
      - {quantity: water_units, value: 1234.5, kind: total}
      - {quantity: water_units, value: 0.3, kind: total}
  - name: litres, and an outage
    source: constructed
    message: Report
    hex: 05c8 03000000 85e1 0a000a00 9a99993e 01
    params: {liters_per_pulse: 0.1, liters_per_unit: 1000}
    value:
      items:
        - value: {case: Pulses, pulses: 3}
        - value: {case: WaterAlarm, water: {water_factor: 1, pulse_factor: 1, total: 0.3}, alarm: outage}
    readings:
      - {quantity: volume, value: 0.3, unit: L, kind: total}
      - {quantity: volume, value: 300, unit: L, kind: total}
      - {quantity: no_flow, value: 1, kind: momentary}
  - name: pulse history in each mode
    source: constructed
    message: Report
    hex: 20ce c2f0e665ffffc7 010107000000 20ce c2f0e665ffffc7 020170110100 20ce c2f0e665ffffc7 000107000000
    value:
      items:
        - value:
            case: PulseHistory
            time: "2024-03-05T10:15:30Z"
            temperature_c: -0.1
            humidity_percent: 99.5
            mode: level
            input: {case: LoggedLevel, level: 1, unused: "07000000"}
        - value:
            case: PulseHistory
            time: "2024-03-05T10:15:30Z"
            temperature_c: -0.1
            humidity_percent: 99.5
            mode: counter
            input: {case: LoggedPulses, pulses: 70000}
        - value:
            case: PulseHistory
            time: "2024-03-05T10:15:30Z"
            temperature_c: -0.1
            humidity_percent: 99.5
            mode: 0
            input: {case: Unused, unused: "0107000000"}
    readings:
      - &high {time: 2024-03-05T10:15:30Z, quantity: input_state, value: 1, kind: momentary}
      - &cold {time: 2024-03-05T10:15:30Z, quantity: temperature, value: -0.1, unit: °C, kind: momentary}
      - &damp {time: 2024-03-05T10:15:30Z, quantity: relative_humidity, value: 99.5, unit: "%", kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: pulses, value: 70000, kind: total}
      - *cold
      - *damp
      - *cold
      - *damp
  - name: pulse history in litres
    source: constructed
    message: Report
    hex: 20ce c2f0e665ffffc7 020070110100
    params: {liters_per_pulse: 0.5}
    value:
      items:
        - value: {case: PulseHistory, time: "2024-03-05T10:15:30Z", temperature_c: -0.1, humidity_percent: 99.5, mode: counter, input: {case: LoggedPulses, pulses: 70000}}
    readings: [{time: 2024-03-05T10:15:30Z, quantity: volume, value: 35000, unit: L, kind: total}, *cold, *damp]
  - name: water history in each mode
    source: constructed
    message: Report
    hex: 21ce c2f0e665ffffc7 0101010000000000000000 21ce c2f0e665ffffc7 0202000500c8000080b042 21ce c2f0e665ffffc7 0003000000000000000000
    value:
      items:
        - value:
            case: WaterHistory
            time: "2024-03-05T10:15:30Z"
            temperature_c: -0.1
            humidity_percent: 99.5
            alarm: outage
            mode: level
            input: {case: LoggedLevel, level: 1, unused: "0000000000000000"}
        - value:
            case: WaterHistory
            time: "2024-03-05T10:15:30Z"
            temperature_c: -0.1
            humidity_percent: 99.5
            alarm: outage_cleared
            mode: counter
            input: {case: LoggedWater, water: {water_factor: 0.5, pulse_factor: 20, total: 88.25}}
        - value:
            case: WaterHistory
            time: "2024-03-05T10:15:30Z"
            temperature_c: -0.1
            humidity_percent: 99.5
            alarm: none
            mode: 3
            input: {case: Unused, unused: "000000000000000000"}
    readings: [*high, *cold, *damp, {time: 2024-03-05T10:15:30Z, quantity: water_units, value: 88.25, kind: total}, *cold, *damp, *cold, *damp]
  - name: unknown tag after a good item
    source: constructed
    message: Report
    hex: 017525 0575 25
    error: unknown
  - name: item cut short
    source: constructed
    message: Report
    hex: 017525 05c8 0100
    error: short
    field: "items[1].value.pulses"
  - name: both intervals
    source: constructed
    message: Configure
    hex: ff028403 ff03c0a8
    value:
      settings:
        - value: {case: CollectionInterval, seconds: 900}
        - value: {case: ReportInterval, seconds: 43200}
  - name: an interval beyond 16 bits
    source: constructed
    message: Configure
    value: {settings: [{value: {case: ReportInterval, seconds: 86400}}]}
    error: range
    field: "settings[0].value.seconds"
