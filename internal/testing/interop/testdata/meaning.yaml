meterwire: 1
package: meaning
doc: Computed fields and readings that are hard in JavaScript.
endian: big

params:
  liters_per_pulse: {type: decimal, range: 0.001..1000}

messages:
  Water:
    direction: uplink
    ports: [1]
    fields:
      - {name: total_m3, type: u16, scale: 0.1, unit: m3}
      - {name: earlier_m3, type: u16, scale: 0.1, unit: m3}
      - {name: leak, type: bool}
      - {name: battery_mv, type: u16, unit: mV}
      - {name: water_f, type: u8, unit: °F}
    readings:
      - {quantity: volume, kind: total, value: total_m3}
      - {quantity: volume, kind: total, value: earlier_m3, time: received_at - hours(1)}
      - {quantity: volume, kind: total, value: total_m3, channel: forward, auxiliary: true}
      - {quantity: volume, kind: interval, value: total_m3 - earlier_m3, time: received_at - hours(1), interval: hours(1)}
      - {quantity: leak, value: leak}
      - {quantity: battery_voltage, value: battery_mv}
      - {quantity: temperature, value: water_f, channel: water}
      - {quantity: temperature, value: water_f + 1, unit: °F, channel: board}
  Pulses:
    direction: uplink
    ports: [2]
    fields:
      - {name: pulses, type: u8}
      - {name: liters, value: pulses * liters_per_pulse, unit: L}
    readings:
      - {quantity: volume, kind: total, value: liters}
  Ping:
    direction: uplink
    ports: [3]
    fields:
      - {name: count, type: u8}
  Fractions:
    fields:
      - {name: top, type: i64}
      - {name: bottom, type: u64}
      - {name: exponent, type: i8}
      - {name: ratio, value: top / bottom if bottom != 0}
      - {name: scaled, value: top * pow10(exponent)}
      - {name: rounded, value: "round(top / 7000, 2)"}
      - {name: zero, value: 0 * exponent}
  Sums:
    fields:
      - {name: double, type: f64}
      - {name: singles, type: f32, count: 3}
      - {name: half, type: f16, scale: -0.25, offset: 3}
      - {name: total, value: sum(singles) + double + half}
      - {name: totals, each: singles, value: running_sum(item) / 3}
  Schedule:
    direction: downlink
    fields:
      - {name: start, type: u32, epoch: unix}
      - {name: length_hours, type: u8}
      - {name: end, value: start + hours(length_hours)}
      - {name: label, text: "{length_hours:03} h"}
