meterwire: 1
package: meter
doc: A made-up meter that reports in each of the ways that matter to a collector.
endian: big

params:
  factor: {type: decimal, range: 0.001..1000, doc: Litres for each count.}

messages:
  Total:
    direction: uplink
    ports: [1]
    fields:
      - {name: counts, type: u32}
    readings:
      - {quantity: volume, kind: total, value: counts * factor, unit: L}
  Log:
    doc: Hourly totals by the meter's own clock.
    direction: uplink
    ports: [2]
    fields:
      - {name: start, type: u32, epoch: unix}
      - {name: totals, type: u32, total_size: rest}
    readings:
      - {each: totals, quantity: volume, kind: total, value: item * factor, unit: L, time: start + hours(index)}
  Hours:
    doc: The last hours before the reception.
    direction: uplink
    ports: [3]
    fields:
      - {name: liters, type: u32, total_size: rest, unit: L}
    readings:
      - {each: liters, quantity: volume, kind: interval, value: item, interval: hours(1), time: received_at - hours(count - index)}
  Registers:
    direction: uplink
    ports: [4]
    fields:
      - {name: cold, type: u32, unit: L}
      - {name: hot, type: u32, unit: L}
      - {name: night, type: u32, unit: L}
    readings:
      - {quantity: volume, kind: total, channel: cold, value: cold}
      - {quantity: volume, kind: total, channel: hot, value: hot}
      - {quantity: volume, kind: total, channel: night, value: night, auxiliary: true}
