# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: fludia
medium: gas
doc: The Fludia FM432g, which reads a gas meter optically. Its unit is assumed to be the cubic metre.
endian: big

messages:
  Data:
    doc: The index at the time of reception, and the increments that led to it, oldest first.
    direction: uplink
    min_size: 8
    max_size: 46
    fields:
      - {name: kind, type: u8, const: 0x6d}
      - {name: step_minutes, type: u8}
      - {name: index_m3, type: u32, scale: 0.1, unit: m3}
      - {name: increments_m3, type: u16, scale: 0.1, unit: m3, total_size: rest}
    readings:
      - each: increments_m3
        quantity: volume
        kind: total
        value: index_m3 - remaining_sum(item)
        time: &start received_at - minutes(step_minutes * (count - index))
      - {quantity: volume, kind: total, value: index_m3}
      - {each: increments_m3, quantity: volume, kind: interval, value: item, time: *start, interval: minutes(step_minutes)}
  Service:
    direction: uplink
    fields:
      - {name: kind, type: u8, const: 0x6e}
      - {name: starts, type: u8}
      - {type: reserved, size: 2}
      - {name: parameter_id, type: u8}
      - {name: firmware, type: u8}
      - {type: reserved, size: 2}
      - {name: index_m3, type: u32, scale: 0.1, unit: m3}
      - {name: step_minutes, type: u8}
      - {name: values, type: u8}
      - {name: redundancy, type: u8}
    readings:
      - {quantity: volume, kind: total, value: index_m3}

vectors:
  - name: two steps of ten minutes
    source: constructed
    message: Data
    hex: 6d 0a 00003039 0007 0102
    received_at: 2024-03-05T10:00:00Z
    value: {step_minutes: 10, index_m3: 1234.5, increments_m3: [0.7, 25.8]}
    readings:
      - {time: 2024-03-05T09:40:00Z, quantity: volume, value: 1208000, unit: L, kind: total}
      - {time: 2024-03-05T09:50:00Z, quantity: volume, value: 1208700, unit: L, kind: total}
      - {time: 2024-03-05T10:00:00Z, quantity: volume, value: 1234500, unit: L, kind: total}
      - {time: 2024-03-05T09:40:00Z, quantity: volume, value: 700, unit: L, kind: interval, interval_seconds: 600}
      - {time: 2024-03-05T09:50:00Z, quantity: volume, value: 25800, unit: L, kind: interval, interval_seconds: 600}
  - {name: no increment, source: constructed, message: Data, hex: 6d 0a 00003039, error: short}
  - name: service
    source: constructed
    message: Service
    hex: 6e 09 0000 02 30 0000 80000001 3c 14 00
    value: {starts: 9, parameter_id: 2, firmware: 48, index_m3: 214748364.9, step_minutes: 60, values: 20, redundancy: 0}
    readings:
      - {quantity: volume, value: 214748364900, unit: L, kind: total}
