# A made-up water meter, for the viewer's tests and its picture in the manual.
meterwire: 1
package: water
endian: big

enums:
  Valve: {0: closed, 1: throttled, 2: open}

messages:
  Report:
    direction: uplink
    fields:
      - {name: start, type: u8, const: 0xa5}
      - bits: u8
        fields:
          - {name: leak, at: 0, doc: Water has flowed without a pause for a day.}
          - {name: tamper, at: 1, doc: The cover has been opened.}
          - {name: valve, at: 2-3, enum: Valve, doc: The position of the shut-off valve.}
          - {name: battery_v, at: 4-7, scale: 0.1, offset: 2.5, unit: V, doc: The battery's voltage under load.}
      - {name: logged_at, type: u32, epoch: unix}
      - {name: index_m3, type: u32, scale: 0.001, unit: m3, doc: The register at the time of logging.}
      - {name: temperature_c, type: i16, scale: 0.1, unit: °C}
      - {name: hours, type: u8}
      - {name: hourly_l, type: u8, count: hours, unit: L, doc: "The use in each hour, oldest first."}
      - {name: crc, type: u16, checksum: {algorithm: CRC-16/CCITT-FALSE, over: start..hourly_l}}
      - {name: used_l, value: sum(hourly_l), unit: L}
    readings:
      - {quantity: volume, kind: total, value: index_m3, time: logged_at}
      - {quantity: temperature, kind: momentary, value: temperature_c, time: logged_at}
      - {quantity: leak, value: leak, time: logged_at}
      - each: hourly_l
        quantity: volume
        kind: interval
        value: item
        interval: hours(1)
        time: logged_at - hours(count - index)

vectors:
  - name: a morning
    source: constructed
    message: Report
    hex: a5 b9 683c40c0 00139b2a 008f 0c 0200000003154a6030131b37 af1b
    value:
      leak: true
      tamper: false
      valve: open
      battery_v: 3.6
      logged_at: 2025-06-01T12:00:00Z
      index_m3: 1284.906
      temperature_c: 14.3
      hourly_l: [2, 0, 0, 0, 3, 21, 74, 96, 48, 19, 27, 55]
      used_l: 345
    readings:
      - {time: 2025-06-01T12:00:00Z, quantity: volume, value: 1284906, unit: L, kind: total}
      - {time: 2025-06-01T12:00:00Z, quantity: temperature, value: 14.3, unit: °C, kind: momentary}
      - {time: 2025-06-01T12:00:00Z, quantity: leak, value: 1, kind: momentary}
      - {time: 2025-06-01T00:00:00Z, quantity: volume, value: 2, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T01:00:00Z, quantity: volume, value: 0, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T02:00:00Z, quantity: volume, value: 0, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T03:00:00Z, quantity: volume, value: 0, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T04:00:00Z, quantity: volume, value: 3, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T05:00:00Z, quantity: volume, value: 21, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T06:00:00Z, quantity: volume, value: 74, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T07:00:00Z, quantity: volume, value: 96, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T08:00:00Z, quantity: volume, value: 48, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T09:00:00Z, quantity: volume, value: 19, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T10:00:00Z, quantity: volume, value: 27, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2025-06-01T11:00:00Z, quantity: volume, value: 55, unit: L, kind: interval, interval_seconds: 3600}
  - name: frost
    source: constructed
    message: Report
    hex: a536683c40c000000007fff1004e36
    value: {leak: false, tamper: true, valve: throttled, battery_v: 2.8, logged_at: 2025-06-01T12:00:00Z, index_m3: 0.007, temperature_c: -1.5, hourly_l: []}
