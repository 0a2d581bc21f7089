# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: qalcosonic
doc: The 24-hour frame of the Axioma Qalcosonic W1, an ultrasonic water meter.
endian: little

structs:
  Status:
    doc: The meter's faults and alarms.
    fields:
      - bits: u8
        fields:
          - {name: low_battery, at: 2}
          - {name: permanent_error, at: 3}
          - {name: temporary_error, at: 4}
          - {name: alarm, at: 5-7, doc: "Leakage, backflow, burst and low temperature share these bits."}
      - {name: is_dry, value: temporary_error and not (low_battery or permanent_error) and alarm == 0 and reserved_bits == 0}
      - {name: has_backflow, value: alarm & 0b011 == 0b011}
      - {name: has_burst, value: alarm & 0b101 == 0b101}
      - {name: has_leak, value: alarm == 0b001}
      - {name: is_cold, value: alarm & 0b101 == 0b100}
    readings:
      - {quantity: leak, value: has_leak}
      - {quantity: backflow, value: has_backflow}
      - {quantity: burst, value: has_burst}
      - {quantity: frost, value: is_cold}
      - {quantity: empty_pipe, value: is_dry}
      - {quantity: low_battery, value: low_battery}
      - {quantity: meter_error, value: permanent_error}

messages:
  DailyLog:
    doc: A logged volume and the hourly increments since.
    direction: uplink
    ports: [100]
    fields:
      - {name: version, type: u8, supported: 1}
      - {name: time, type: u32, epoch: unix}
      - {name: status, type: Status}
      - {name: logged_liters, type: u32, unit: L}
      - packed: lsb_first
        fields:
          - {name: hourly_liters, width: 14, count: 23, unit: L}
          - {name: multiplier, width: 6, doc: What a value other than 0 means is not published.}
      - {name: now_liters, value: logged_liters + sum(hourly_liters), if: multiplier == 0}
    readings:
      - {from: status, time: time}
      - {quantity: volume, kind: total, value: now_liters, time: time}
      # Assumed: the last increment ends at the last full hour of the meter's clock.
      - each: hourly_liters
        quantity: volume
        kind: interval
        value: item
        time: floor(time, hours(1)) - hours(count - index)
        interval: hours(1)
        if: multiplier == 0

vectors:
  - name: a day with backflow
    source: constructed
    message: DailyLog
    hex: 01 c2f0e665 64 87d61200 01c0ff0f00008003803e1000350139b0005055a9aa0900a0f001a00f000000f00000fa808001100002
    value:
      version: 1
      time: "2024-03-05T10:15:30Z"
      status: {low_battery: true, permanent_error: false, temporary_error: false, alarm: 3}
      logged_liters: 1234567
      hourly_liters: [1, 16383, 0, 8192, 3, 250, 4097, 77, 12345, 2, 5461, 10922, 9, 640, 31, 1000, 0, 0, 15, 16000, 128, 6, 8193]
      multiplier: 0
      now_liters: 1318322
    readings:
      - {time: 2024-03-05T10:15:30Z, quantity: leak, value: 0, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: backflow, value: 1, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: burst, value: 0, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: frost, value: 0, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: empty_pipe, value: 0, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: low_battery, value: 1, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: meter_error, value: 0, kind: momentary}
      - {time: 2024-03-05T10:15:30Z, quantity: volume, value: 1318322, unit: L, kind: total}
      - {time: 2024-03-04T11:00:00Z, quantity: volume, value: 1, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T12:00:00Z, quantity: volume, value: 16383, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T13:00:00Z, quantity: volume, value: 0, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T14:00:00Z, quantity: volume, value: 8192, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T15:00:00Z, quantity: volume, value: 3, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T16:00:00Z, quantity: volume, value: 250, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T17:00:00Z, quantity: volume, value: 4097, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T18:00:00Z, quantity: volume, value: 77, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T19:00:00Z, quantity: volume, value: 12345, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T20:00:00Z, quantity: volume, value: 2, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T21:00:00Z, quantity: volume, value: 5461, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T22:00:00Z, quantity: volume, value: 10922, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-04T23:00:00Z, quantity: volume, value: 9, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T00:00:00Z, quantity: volume, value: 640, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T01:00:00Z, quantity: volume, value: 31, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T02:00:00Z, quantity: volume, value: 1000, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T03:00:00Z, quantity: volume, value: 0, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T04:00:00Z, quantity: volume, value: 0, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T05:00:00Z, quantity: volume, value: 15, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T06:00:00Z, quantity: volume, value: 16000, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T07:00:00Z, quantity: volume, value: 128, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T08:00:00Z, quantity: volume, value: 6, unit: L, kind: interval, interval_seconds: 3600}
      - {time: 2024-03-05T09:00:00Z, quantity: volume, value: 8193, unit: L, kind: interval, interval_seconds: 3600}
  - name: the multiplier follows the last increment
    source: constructed
    message: DailyLog
    hex: 01 00286bee 98 ffffffff 0000000000000000000000000000000000000000000000000000000000000000000000000000100084
    value:
      version: 1
      time: "2096-10-02T07:06:40Z"
      status: {low_battery: false, permanent_error: true, temporary_error: true, alarm: 4}
      logged_liters: 4294967295
      hourly_liters: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]
      multiplier: 33
      now_liters: null
    readings:
      - {time: 2096-10-02T07:06:40Z, quantity: leak, value: 0, kind: momentary}
      - {time: 2096-10-02T07:06:40Z, quantity: backflow, value: 0, kind: momentary}
      - {time: 2096-10-02T07:06:40Z, quantity: burst, value: 0, kind: momentary}
      - {time: 2096-10-02T07:06:40Z, quantity: frost, value: 1, kind: momentary}
      - {time: 2096-10-02T07:06:40Z, quantity: empty_pipe, value: 0, kind: momentary}
      - {time: 2096-10-02T07:06:40Z, quantity: low_battery, value: 0, kind: momentary}
      - {time: 2096-10-02T07:06:40Z, quantity: meter_error, value: 1, kind: momentary}
  - name: another version
    source: constructed
    message: DailyLog
    hex: 02 c2f0e665 00 01000000 0000000000000000000000000000000000000000000000000000000000000000000000000000000000
    error: unknown
    field: version
  - name: cut short
    source: constructed
    message: DailyLog
    hex: 01 c2f0e665 00 01000000 00000000000000000000000000000000000000000000000000000000000000000000000000000000
    error: short
  - name: an increment beyond 14 bits
    source: constructed
    message: DailyLog
    value:
      version: 1
      time: "2024-03-05T10:15:30Z"
      status: {low_battery: false, permanent_error: false, temporary_error: false, alarm: 0}
      logged_liters: 0
      hourly_liters: [0, 16384, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      multiplier: 0
    error: range
    field: "hourly_liters[1]"
