# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: iotfactory
doc: The IoT Factory M-Bus gateway, which forwards single records of the meters on its bus.
endian: little

enums:
  Medium: {0: other, 1: oil, 2: electricity, 3: gas, 7: water}
  Status: {0: no_error, 1: busy, 2: application_error}

structs:
  Extension:
    doc: A DIFE or VIFE.
    fields: [{bits: u8, fields: [{name: code, at: 0-6}, {name: more, at: 7}]}]
  Record:
    doc: One M-Bus record. Nothing gives its size, so the spec walks it.
    fields:
      - name: dif
        bits: u8
        fields: [{name: coding, at: 0-3}, {name: function, at: 4-5}, {name: stored, at: 6}, {name: more, at: 7}]
      - {name: difes, type: Extension, if: dif.more, while: item.more}
      - {name: vif, type: Extension}
      - {name: vifes, type: Extension, if: vif.more, while: item.more}
      - name: data
        switch: dif.coding
        cases:
          0x0: {name: NoData, fields: []}
          0x1: {name: I8, fields: [{name: n, type: i8}]}
          0x2: {name: I16, fields: [{name: n, type: i16}]}
          0x3: {name: I24, fields: [{name: n, type: i24}]}
          0x4: {name: I32, fields: [{name: n, type: i32}]}
          0xc: {name: BCD, fields: [{name: n, type: signed_bcd, size: 4}]}
      - {name: raw, hidden: true, value: data.I8.n otherwise data.I16.n otherwise data.I24.n otherwise data.I32.n otherwise data.BCD.n}
      - {name: energy_wh, value: raw * pow10((vif.code & 7) - 3), unit: Wh, if: vif.code < 8 and not vif.more}
  Frame:
    fields:
      - {bits: u16, fields: [{name: kind, at: 0-11}, {name: reason, at: 12-15}]}
      - {name: time, type: u32, epoch: unix}
      - name: body
        switch: kind
        cases:
          0x00:
            name: Device
            fields:
              - {name: model, type: u16}
              - {bits: u8, fields: [{name: major, at: 0-3}, {name: minor, at: 4-7}]}
          0x16:
            name: Meter
            fields:
              - {type: reserved, size: 1}
              - {name: serial, type: bcd, size: 4}
              - {name: medium, type: u8, enum: Medium}
              - {bits: u8, fields: [{name: status, at: 0-1, enum: Status}]}
              - {name: record, type: Record}
            readings:
              - quantity: energy
                kind: total
                channel: "{serial:08}"
                value: record.energy_wh
                time: time
                if: record.dif.function == 0 and not record.dif.stored and not record.dif.more
              - {quantity: meter_error, channel: "{serial:08}", value: status == application_error, time: time}

messages:
  Packet:
    direction: uplink
    ports: [10]
    fields:
      - {bits: u8, fields: [{name: external_power, at: 0}, {name: battery_percent, at: 1-7, unit: "%"}]}
      - {bits: u8, fields: [{name: has_serial, at: 0, fill: true}, {name: version, at: 1-3}, {name: has_size, at: 4, fill: true}]}
      - {name: serial, type: u32, if: has_serial}
      - {name: payload_size, type: u16, if: has_size}
      - {name: frames, type: Frame, while: bytes_remain >= 2}
      - {name: padding, type: reserved, size: rest}
    readings:
      - {quantity: battery_level, value: battery_percent, if: not external_power}

vectors:
  - name: a boot frame and an energy in kWh, with padding
    source: constructed
    message: Packet
    hex: 64 03 15cd5b07 0010 c2f0e665 0201 52 1600 c2f0e665 00 78563400 02 00 0c06 25100000 ff
    value:
      external_power: false
      battery_percent: 50
      version: 1
      serial: 123456789
      frames:
        - {reason: 1, time: "2024-03-05T10:15:30Z", body: {case: Device, model: 258, major: 2, minor: 5}}
        - reason: 0
          time: "2024-03-05T10:15:30Z"
          body:
            case: Meter
            serial: 345678
            medium: electricity
            status: no_error
            record: {dif: &bcd {coding: 12, function: 0, stored: false, more: false}, vif: &kwh {code: 6, more: false}, data: {case: BCD, n: 1025}, energy_wh: 1025000}
      padding: ff
    readings:
      - {time: 2024-03-05T10:15:30Z, channel: "00345678", quantity: energy, value: 1025000, unit: Wh, kind: total}
      - {time: 2024-03-05T10:15:30Z, channel: "00345678", quantity: meter_error, value: 0, kind: momentary}
      - {quantity: battery_level, value: 50, unit: "%", kind: momentary}
  - name: every coding, and a tariff
    source: constructed
    message: Packet
    hex: >
      01 12 3412
      1600 c2f0e665 00 01000000 07 02 0000
      1600 c2f0e665 00 01000000 07 00 0106 ff
      1600 c2f0e665 00 01000000 07 00 0206 feff
      1600 c2f0e665 00 01000000 07 00 0306 fdffff
      1600 c2f0e665 00 01000000 07 00 848010 86bb00 fcffffff
      1600 c2f0e665 00 01000000 07 00 0c06 050000f0
    value:
      external_power: true
      battery_percent: 0
      version: 1
      payload_size: 4660
      frames:
        - {reason: 0, time: &t "2024-03-05T10:15:30Z", body: {case: Meter, serial: 1, medium: water, status: application_error,
            record: {dif: {coding: 0, function: 0, stored: false, more: false}, vif: {code: 0, more: false}, data: {case: NoData}, energy_wh: null}}}
        - {reason: 0, time: *t, body: {case: Meter, serial: 1, medium: water, status: no_error,
            record: {dif: {coding: 1, function: 0, stored: false, more: false}, vif: *kwh, data: {case: I8, n: -1}, energy_wh: -1000}}}
        - {reason: 0, time: *t, body: {case: Meter, serial: 1, medium: water, status: no_error,
            record: {dif: {coding: 2, function: 0, stored: false, more: false}, vif: *kwh, data: {case: I16, n: -2}}}}
        - {reason: 0, time: *t, body: {case: Meter, serial: 1, medium: water, status: no_error,
            record: {dif: {coding: 3, function: 0, stored: false, more: false}, vif: *kwh, data: {case: I24, n: -3}}}}
        - {reason: 0, time: *t, body: {case: Meter, serial: 1, medium: water, status: no_error,
            record: {dif: {coding: 4, function: 0, stored: false, more: true}, difes: [{code: 0, more: true}, {code: 16, more: false}],
              vif: {code: 6, more: true}, vifes: [{code: 59, more: true}, {code: 0, more: false}], data: {case: I32, n: -4}, energy_wh: null}}}
        - {reason: 0, time: *t, body: {case: Meter, serial: 1, medium: water, status: no_error, record: {dif: *bcd, vif: *kwh, data: {case: BCD, n: -5}}}}
