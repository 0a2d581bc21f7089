meterwire: 1
package: water
endian: big

messages:
  Report:
    direction: uplink
    fields:
      - {name: kind, type: u8, const: 0x4c}
      - {name: total_m3, type: u24, scale: 0.001, unit: m3}
      - {name: celsius, type: i8, unit: °C}
    readings:
      - {quantity: volume, kind: total, value: total_m3}
      - {quantity: frost, value: celsius < 3}

vectors:
  - name: a cold morning
    source: constructed
    message: Report
    hex: 4c 01e240 fe
    value: {total_m3: 123.456, celsius: -2}
    readings:
      - {quantity: volume, value: 123456, unit: L, kind: total}
      - {quantity: frost, value: 1, kind: momentary}
