meterwire: 1
package: meaning
endian: big
params:
  liters_per_pulse: {type: decimal, unit: L, range: 0.001..10000, doc: The worth of one pulse}
  reversed: {type: bool, optional: true}
tables:
  Unit: {0..1: Wh, 2: kWh}
structs:
  Energy:
    fields:
      - {name: code, type: u8}
      - {name: total, type: u16}
    readings:
      - {quantity: energy, kind: total, value: total, unit: "{Unit[code]}"}
messages:
  Report:
    direction: uplink
    fields:
      - {name: pulses, type: u16, sentinel: 0xffff}
      - {name: leak, type: bool}
      - {name: yesterday, type: Energy}
      - {name: hourly_m3, type: u8, scale: 0.1, unit: m3, total_size: rest}
      - {name: day_m3, value: sum(hourly_m3), doc: Since midnight}
      - {name: totals_m3, each: hourly_m3, value: running_sum(item)}
      - {name: liters, value: pulses * liters_per_pulse, unit: L, hidden: true}
      - {name: label, text: "{pulses:05} | x"}
    readings:
      - {from: yesterday, time: received_at - days(1), channel: stored}
      - {quantity: volume, kind: total, value: liters, if: not (reversed otherwise false), doc: The index}
      - {each: hourly_m3, quantity: volume, kind: interval, value: item, interval: hours(1), time: received_at - hours(count - index), auxiliary: true}
      - {quantity: leak, value: leak}
vectors:
  - name: one hour
    source: constructed
    message: Report
    params: {liters_per_pulse: 0.5}
    received_at: 2024-08-02T20:00:00Z
    hex: 0003 01 020004 02
    value: {pulses: 3, leak: true, yesterday: {code: 2, total: 4}, hourly_m3: [0.2]}
    readings:
      - {time: 2024-08-01T20:00:00Z, quantity: energy, channel: stored, value: 4000, unit: Wh, kind: total}
      - {time: 2024-08-02T20:00:00Z, quantity: volume, value: 1.5, unit: L, kind: total}
      - {time: 2024-08-02T19:00:00Z, quantity: volume, value: 200, unit: L, kind: interval, interval_seconds: 3600, auxiliary: true}
      - {time: 2024-08-02T20:00:00Z, quantity: leak, value: 1, kind: momentary}
