meterwire: 1
package: maker
endian: little
messages:
  Telegram:
    fields:
      - {name: length, type: u8}
      - {name: control, type: u8}
      - {name: manufacturer, type: u16, const: 0x36e5}
      - {name: id, type: bcd, size: 4}
      - {name: version, type: u8}
      - {name: medium, type: u8}
      - {name: ci, type: u8, const: 0xa1}
      - {name: alarms, type: u8}
      - {name: volume_m3, type: u32, scale: 0.001, unit: m3}
    readings:
      - {quantity: volume, kind: total, value: volume_m3}
vectors:
  - name: a volume
    source: constructed
    message: Telegram
    hex: 0f44e536214365870107a10387d61200
    value: {length: 15, control: 0x44, id: 87654321, version: 1, medium: 7, alarms: 3, volume_m3: 1234.567}
