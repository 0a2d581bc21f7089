meterwire: 1
package: sensor
endian: big

messages:
  Report:
    fields:
      - {name: start, type: u8, const: 0xaa}
      - bits: u8
        fields:
          - {name: leak, at: 0}
          - {name: level, at: 4-7}
      - {name: temperature_c, type: i16, scale: 0.1, unit: °C}
      - {name: label_size, type: u8}
      - {name: label, type: text, size: label_size}
      - {name: check, type: u8, checksum: {algorithm: xor, over: start..label}}

vectors:
  - name: frost
    source: constructed
    message: Report
    hex: aa 31 ffce 02 4f4b ac
    value: {leak: true, level: 3, temperature_c: -5, label: OK}
