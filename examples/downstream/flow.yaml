meterwire: 1
package: flow
endian: little

enums:
  Valve: {0: closed, 1: open, 2: moving}

messages:
  Report:
    doc: The totals, sent at each interval.
    direction: uplink
    ports: [10]
    fields:
      - bits: u8
        fields:
          - {name: valve, at: 0-1, enum: Valve}
          - {name: leak, at: 2}
      - {name: volume_m3, type: u32, scale: 0.001, unit: m³}
      - {name: temperature_c, type: i16, scale: 0.1, unit: °C}
      - {name: hours, type: u8}
      - {name: hourly_liters, type: u16, count: hours, unit: L}
      - {name: crc, type: u16, checksum: {algorithm: CRC-16/MODBUS, over: valve..hourly_liters}}
    readings:
      - {quantity: volume, kind: total, value: volume_m3}
      - {quantity: leak, value: leak}
      - each: hourly_liters
        quantity: volume
        kind: interval
        value: item
        interval: hours(1)
        time: received_at - hours(count - index)

  SetInterval:
    doc: Sets the time between reports.
    direction: downlink
    ports: [11]
    fields:
      - {name: interval_min, type: u16, range: 5..1440, unit: min}

vectors:
  - name: a leak in winter
    source: constructed
    message: Report
    hex: 05 87d61200 e7ff 02 7800 409c 3866
    value: {valve: open, leak: true, volume_m3: 1234.567, temperature_c: -2.5, hourly_liters: [120, 40000]}
    received_at: 2025-01-15T12:00:00Z
    readings:
      - {time: 2025-01-15T12:00:00Z, quantity: volume, value: 1234567, unit: L, kind: total}
      - {time: 2025-01-15T12:00:00Z, quantity: leak, value: 1, kind: momentary}
      - {time: 2025-01-15T10:00:00Z, quantity: volume, value: 120, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-01-15T11:00:00Z, quantity: volume, value: 40000, unit: L, kind: interval, interval_seconds: 3600}
  - name: every six hours
    source: constructed
    message: SetInterval
    hex: 6801
    value: {interval_min: 360}
