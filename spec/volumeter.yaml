# yaml-language-server: $schema=schema.json
meterwire: 1
package: volumeter
doc: The Volumeter, which counts the ticks of up to four flow sensors.
endian: big

enums:
  Battery:
    doc: The charge that is left.
    0: out_of_order
    1: low
    2: medium
    3: full
  SensorSize:
    doc: The size of a flow sensor.
    1: dn20
    2: dn25

params:
  sensor_1: {enum: SensorSize, optional: true, doc: "The type of sensor 1. Without it, the sensor reads as pulses."}
  sensor_2: {enum: SensorSize, optional: true, doc: The same for sensor 2.}
  sensor_3: {enum: SensorSize, optional: true, doc: The same for sensor 3.}
  sensor_4: {enum: SensorSize, optional: true, doc: The same for sensor 4.}

tables:
  TicksPerLiter: {dn20: 1000, dn25: 336.89}

messages:
  KeepAlive:
    doc: Running tick counts of up to four flow sensors.
    direction: uplink
    fields:
      - bits: u8
        fields:
          - {name: command, at: 0-1, const: 1}
          - {name: sensors, at: 2-5, doc: "A mask of the sensors that report; its lowest bit is sensor 1."}
          - {name: battery, at: 6-7, enum: Battery}
      - name: ticks
        doc: The running count of sensors 1 to 4. A frame with no sensors may leave them out.
        type: u48
        count: 4
        if: bytes_remain or sensors != 0
      - name: ticks_per_liter
        doc: One for each sensor.
        each: "[sensor_1, sensor_2, sensor_3, sensor_4]"
        value: TicksPerLiter[item]
        hidden: true
    readings:
      - each: ticks
        if: bit(sensors, index)
        channel: "{index + 1}"
        readings:
          - {quantity: volume, kind: total, value: "item / ticks_per_liter[index]", unit: L}
          - {quantity: pulses, kind: total, value: item, if: "not present(ticks_per_liter[index])"}
      - {quantity: low_battery, value: battery == low or battery == out_of_order}

vectors:
  - name: sensors 2 and 4
    source: vendor document
    message: KeepAlive
    hex: 69 000000000000 0000000005a3 000000000000 0000008600e3
    value: {sensors: 10, battery: low, ticks: [0, 1443, 0, 8782051]}
    params: {sensor_2: dn20, sensor_4: dn25}
    readings:
      - {channel: "2", quantity: volume, value: 1.443, unit: L, kind: total}
      - {channel: "4", quantity: volume, value: 8782051/336.89, unit: L, kind: total}
      - {quantity: low_battery, value: 1, kind: momentary}
  - name: top bits set
    source: constructed
    message: KeepAlive
    hex: b5 818283848586 919293949596 a1a2a3a4a5a6 ffffffffffff
    value: {sensors: 13, battery: medium, ticks: [142397552231814, 160058727241110, 177719902250406, 281474976710655]}
    params: {sensor_2: dn25, sensor_3: dn20}
    readings:
      - {channel: "1", quantity: pulses, value: 142397552231814, kind: total}
      - {channel: "3", quantity: volume, value: 177719902250.406, unit: L, kind: total}
      - {channel: "4", quantity: pulses, value: 281474976710655, kind: total}
      - {quantity: low_battery, value: 0, kind: momentary}
  - name: no sensors
    source: constructed
    message: KeepAlive
    hex: 01 000000000000 000000000000 000000000000 000000000000
    value: {sensors: 0, battery: out_of_order, ticks: [0, 0, 0, 0]}
  - name: header alone
    source: constructed
    message: KeepAlive
    hex: c1
    value: {sensors: 0, battery: full}
  - name: header alone that names sensors
    source: constructed
    message: KeepAlive
    hex: "69"
    error: short
  - name: sensors without their counts
    source: constructed
    message: KeepAlive
    value: {sensors: 1, battery: full}
    error: range
    field: ticks
  - name: cut short
    source: constructed
    message: KeepAlive
    hex: 69 0000
    error: short
  - name: one byte too many
    source: constructed
    message: KeepAlive
    hex: 69 000000000000 0000000005a3 000000000000 0000008600e3 00
    error: trailing
  - name: another command
    source: constructed
    message: KeepAlive
    hex: 6a 000000000000 0000000005a3 000000000000 0000008600e3
    error: constant
    field: command
  - name: count beyond 48 bits
    source: constructed
    message: KeepAlive
    value: {sensors: 1, battery: full, ticks: [281474976710656, 0, 0, 0]}
    error: range
    field: ticks[0]
