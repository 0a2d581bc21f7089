# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: qalcosonic
doc: The 24-hour frame of the Axioma Qalcosonic W1, an ultrasonic water meter.
endian: little

structs:
  Status:
    doc: The meter's faults and alarms. Its methods give those that take several bits.
    fields:
      - bits: u8
        fields:
          - {name: low_battery, at: 2}
          - {name: permanent_error, at: 3}
          - {name: temporary_error, at: 4}
          - {name: alarm, at: 5-7, doc: "Leakage, backflow, burst and low temperature share these bits."}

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
