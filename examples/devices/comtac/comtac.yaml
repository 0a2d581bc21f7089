# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: comtac
doc: The Comtac LPN-KM, a module with digital inputs and counters.
endian: big

structs:
  Header:
    fields:
      - {name: device, type: u8, const: 0x10}
      - {name: version, type: u8, supported: 0}
      - bits: u8
        fields:
          - {name: configuration_error, at: 0}
          - {name: buffer_overflow, at: 1}
          - {name: time_synced, at: 2}
          - {name: battery_powered, at: 3}
          - {name: credits_used_up, at: 4}
          - {name: restarted, at: 5}
          - {name: low_supply, at: 6}
          - {name: confirmation_timeout, at: 7}
      - {name: battery, type: u8, scale: 100/253, offset: -100/253, unit: "%", sentinel: {0: external, 255: error}}
      - {name: battery_percent, value: round(battery)}
    readings:
      - {quantity: battery_level, value: battery_percent}
      - {quantity: low_battery, value: low_supply}

messages:
  Heartbeat:
    direction: uplink
    ports: [22]
    fields:
      - {name: header, type: Header}
      - {name: time, type: u32, epoch: unix}
  Data:
    direction: uplink
    ports: [3]
    fields:
      - {name: header, type: Header}
      - {bits: u8, fields: [{name: has_time, at: 0, fill: true}, {name: has_inputs, at: 1, fill: true}, {name: has_counters, at: 2, fill: true}]}
      - {name: time, type: u32, epoch: unix, if: has_time}
      - {name: inputs, if: has_inputs, fields: [{type: reserved, size: 1}, {name: states, type: u16, endian: little}]}
      - name: counters
        if: has_counters
        total_size: rest
        fields: [{bits: u8, fields: [{name: id, at: 0-3}]}, {name: pulses, type: u24}]
    readings:
      - {each: counters, quantity: pulses, kind: total, channel: "{item.id}", value: item.pulses, time: time otherwise received_at}
  Points:
    direction: uplink
    ports: [20]
    fields:
      - {name: header, type: Header}
      - {name: time, type: u32, epoch: unix}
      - name: points
        total_size: rest
        fields:
          - {bits: u8, fields: [{name: id, at: 0-3}, {name: single, at: 4}, {name: double, at: 5}]}
          - bits: u8
            fields: [{name: state, at: 0-1}, {name: blocked, at: 2}, {name: event, at: 5}, {name: interrogation, at: 6}, {name: cyclic, at: 7}]
          - {name: offset_s, type: u16, unit: s}
        readings:
          - {quantity: input_state, kind: momentary, channel: "{id}", value: state if double else state & 1, time: time + seconds(offset_s)}
      - {name: point_times, each: points, value: time + seconds(item.offset_s)}

vectors:
  - name: the battery's error code is no level
    source: constructed
    message: Heartbeat
    hex: 10 00 41 ff 65e6f0c2
    value:
      header: {version: 0, configuration_error: true, buffer_overflow: false, time_synced: false, battery_powered: false, credits_used_up: false,
        restarted: false, low_supply: true, confirmation_timeout: false, battery: error, battery_percent: null}
      time: "2024-03-05T10:15:30Z"
    readings:
      - {quantity: low_battery, value: 1, kind: momentary}
  - name: counters with a time
    source: constructed
    message: Data
    hex: 10 00 0c 80 07 65e6f0c2 00 0180 03 800001
    value:
      header: &half {version: 0, configuration_error: false, buffer_overflow: false, time_synced: true, battery_powered: true, credits_used_up: false,
        restarted: false, low_supply: false, confirmation_timeout: false, battery: 50.1976, battery_percent: 50}
      time: "2024-03-05T10:15:30Z"
      inputs: {states: 32769}
      counters: [{id: 3, pulses: 8388609}]
    readings:
      - &level {quantity: battery_level, value: 50, unit: "%", kind: momentary}
      - &supplied {quantity: low_battery, value: 0, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, channel: "3", quantity: pulses, value: 8388609, kind: total}
  - name: a double point a minute later
    source: constructed
    message: Points
    hex: 10 00 0c 80 65e6f0c2 29 22 003c
    value:
      header: *half
      time: "2024-03-05T10:15:30Z"
      points: [{id: 9, single: false, double: true, state: 2, blocked: false, event: true, interrogation: false, cyclic: false, offset_s: 60}]
      point_times: ["2024-03-05T10:16:30Z"]
    readings:
      - *level
      - *supplied
      - {time: 2024-03-05T10:16:30Z, channel: "9", quantity: input_state, value: 2, kind: momentary}
