meterwire: 1
package: counter
endian: big

params:
  liters_per_pulse: {type: decimal, range: 0.001..1000, doc: The worth of one pulse.}

messages:
  Count:
    direction: uplink
    fields:
      - {name: pulses, type: u32}
      - {name: hourly, type: u16, count: 2}
      - {name: earlier_pulses, value: pulses - sum(hourly)}
      - {name: liters, value: pulses * liters_per_pulse, unit: L}
    readings:
      - {quantity: volume, kind: total, value: liters}
      - {quantity: pulses, kind: total, value: pulses, if: not present(liters_per_pulse)}

vectors:
  - name: with a factor
    source: constructed
    message: Count
    params: {liters_per_pulse: 2.5}
    hex: 000004d2 000a 0014
    value: {pulses: 1234, hourly: [10, 20], earlier_pulses: 1204, liters: 3085}
    readings: [{quantity: volume, value: 3085, unit: L, kind: total}]
  - name: without one
    source: constructed
    message: Count
    hex: 000004d2 000a 0014
    value: {pulses: 1234, hourly: [10, 20], liters: null}
    readings: [{quantity: pulses, value: 1234, kind: total}]
