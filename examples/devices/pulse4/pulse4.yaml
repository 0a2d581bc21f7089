# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: pulse4
doc: The counter, flow and history frames of the Adeunis Pulse 4, which counts pulses on two channels.
endian: big

enums:
  Code:
    doc: The kind of a frame. The device has others.
    0x46: counters
    0x47: flows
    0x5a: history_a
    0x5b: history_b

params:
  liters_per_pulse_a: {type: decimal, range: 0.000001..1000000, doc: The worth of a pulse on channel A. Without it the readings are pulses.}
  liters_per_pulse_b: {type: decimal, range: 0.000001..1000000, doc: The same for channel B.}
  history_minutes: {type: u16, optional: true, doc: The time between the counts of a history frame. Without it only the newest gives a reading.}

structs:
  Counters:
    doc: The running counts of both channels.
    fields:
      - {name: a, type: u32}
      - {name: b, type: u32}
  Flows:
    doc: The flows on both channels.
    fields:
      - {name: a, type: u16}
      - {name: b, type: u16}
  History:
    doc: The running count of one channel, and the steps back to its earlier counts.
    fields:
      - {name: counter, type: u32}
      - {name: differences, type: u16, total_size: rest, doc: The newest comes first.}
      - {name: earlier_counts, each: differences, value: counter - running_sum(item), doc: A count below zero means that the counter wrapped or was reset.}

messages:
  Frame:
    doc: An uplink, on any port.
    direction: uplink
    fields:
      - {name: code, type: u8, enum: Code}
      - name: status
        bits: u8
        fields:
          - {name: frame_counter, at: 5-7}
          - {name: has_time, at: 2}
          - {name: low_battery, at: 1}
          - {name: configured, at: 0}
      - name: body
        switch: code
        size: rest
        cases:
          counters: Counters
          flows: Flows
          history_a: History
          history_b: History
      - {name: time, type: u32, epoch: 2013-01-01T00:00:00Z, if: status.has_time}
      - {name: at, hidden: true, value: time otherwise received_at}
      - {name: a, hidden: true, value: body.Counters.a otherwise (body.History.counter if code == history_a)}
      - {name: b, hidden: true, value: body.Counters.b otherwise (body.History.counter if code == history_b)}
      - {name: history_channel, hidden: true, value: "'a' if code == history_a else 'b'"}
      - {name: history_factor, hidden: true, value: liters_per_pulse_a if code == history_a else liters_per_pulse_b}
    readings:
      - {quantity: low_battery, value: status.low_battery, time: at}
      - {quantity: volume, kind: total, channel: a, value: a * liters_per_pulse_a, unit: L, time: at}
      - {quantity: volume, kind: total, channel: b, value: b * liters_per_pulse_b, unit: L, time: at}
      - {quantity: pulses, kind: total, channel: a, value: a, time: at, if: not present(liters_per_pulse_a)}
      - {quantity: pulses, kind: total, channel: b, value: b, time: at, if: not present(liters_per_pulse_b)}
      - each: body.History.earlier_counts
        quantity: volume
        kind: total
        channel: "{history_channel}"
        value: item * history_factor
        unit: L
        time: &earlier at - minutes(history_minutes * (index + 1))
        if: item >= 0 and present(history_minutes)
      - each: body.History.earlier_counts
        quantity: pulses
        kind: total
        channel: "{history_channel}"
        value: item
        time: *earlier
        if: item >= 0 and present(history_minutes) and not present(history_factor)

vectors:
  - name: history with a time
    source: constructed
    message: Frame
    hex: 5b c5 000186a0 9c4000000201 1504c9c2
    params: {liters_per_pulse_b: 0.1, history_minutes: 60}
    value:
      code: history_b
      status: {frame_counter: 6, has_time: true, low_battery: false, configured: true}
      body: {case: History, counter: 100000, differences: [40000, 0, 513], earlier_counts: [60000, 60000, 59487]}
      time: "2024-03-05T10:15:30Z"
    readings:
      - {time: 2024-03-05T10:15:30Z, quantity: low_battery, value: 0, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, channel: b, quantity: volume, value: 10000, unit: L, kind: total}
      - {time: 2024-03-05T09:15:30Z, channel: b, quantity: volume, value: 6000, unit: L, kind: total}
      - {time: 2024-03-05T08:15:30Z, channel: b, quantity: volume, value: 6000, unit: L, kind: total}
      - {time: 2024-03-05T07:15:30Z, channel: b, quantity: volume, value: 5948.7, unit: L, kind: total}
  - name: history in pulses, back to before a reset
    source: constructed
    message: Frame
    hex: 5a 00 00000009 0004 0006
    params: {history_minutes: 15}
    received_at: 2024-03-05T10:00:00Z
    value:
      code: history_a
      status: {frame_counter: 0, has_time: false, low_battery: false, configured: false}
      body: {case: History, counter: 9, differences: [4, 6], earlier_counts: [5, -1]}
    readings:
      - {time: 2024-03-05T10:00:00Z, quantity: low_battery, value: 0, kind: momentary}
      - {time: 2024-03-05T10:00:00Z, channel: a, quantity: pulses, value: 9, kind: total}
      - {time: 2024-03-05T09:45:00Z, channel: a, quantity: pulses, value: 5, kind: total}
  - name: without the flag the same four bytes are differences
    source: constructed
    message: Frame
    hex: 5a 22 000186a0 9c4000000201 1504c9c2
    value:
      code: history_a
      status: {frame_counter: 1, has_time: false, low_battery: true, configured: false}
      body: {case: History, counter: 100000, differences: [40000, 0, 513, 5380, 51650]}
  - name: history of one count, at the epoch
    source: constructed
    message: Frame
    hex: 5a 04 00000009 00000000
    value:
      code: history_a
      status: {frame_counter: 0, has_time: true, low_battery: false, configured: false}
      body: {case: History, counter: 9, differences: []}
      time: "2013-01-01T00:00:00Z"
  - name: counters
    source: constructed
    message: Frame
    hex: 46 e0 ee6b2801 00010203
    params: {liters_per_pulse_a: 2.5}
    value:
      code: counters
      status: {frame_counter: 7, has_time: false, low_battery: false, configured: false}
      body: {case: Counters, a: 4000000001, b: 66051}
    readings:
      - {quantity: low_battery, value: 0, kind: momentary}
      - {channel: a, quantity: volume, value: 10000000002.5, unit: L, kind: total}
      - {channel: b, quantity: pulses, value: 66051, kind: total}
  - name: flows with a time
    source: constructed
    message: Frame
    hex: 47 47 0102 fde8 1504c9c2
    value:
      code: flows
      status: {frame_counter: 2, has_time: true, low_battery: true, configured: true}
      body: {case: Flows, a: 258, b: 65000}
      time: "2024-03-05T10:15:30Z"
  - name: half a difference
    source: constructed
    message: Frame
    hex: 5a 00 000186a0 0001 00
    error: short
  - name: the flag without the time
    source: constructed
    message: Frame
    hex: 46 04 00000001 00000002
    error: short
  - name: the time without the flag
    source: constructed
    message: Frame
    hex: 4700 00010002 1504c9c2
    error: trailing
  - name: another kind of frame
    source: constructed
    message: Frame
    hex: 10 00 0000
    error: unknown
