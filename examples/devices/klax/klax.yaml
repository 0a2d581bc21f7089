# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: klax
medium: electricity
doc: The Alpha-Omega KLAX, which reads an electricity meter through up to four filters that the installer sets.
endian: big

enums:
  Unit: {0: none, 1: wh, 2: w}

structs:
  Series:
    doc: Four values of one filter, of which the first is assumed to be the newest.
    params: {filter: {type: u8}, unit: {enum: Unit}, valid: {type: bool}}
    fields: [{name: values, type: i32, count: 4}]
    # Only the installer knows whether the other filters count the first one's energy again.
    readings: &newest
      - {quantity: energy, kind: total, channel: "{filter}", value: "values[0]", unit: Wh, if: valid and unit == wh and filter == 0}
      - {quantity: energy, kind: total, channel: "{filter}", value: "values[0]", unit: Wh, if: valid and unit == wh and filter != 0, auxiliary: true}
      - {quantity: power, channel: "{filter}", value: "values[0]", unit: W, if: valid and unit == w}

messages:
  Report:
    direction: uplink
    ports: [3]
    fields:
      - {bits: u8, fields: [{name: device, at: 0-1}, {name: version, at: 2-7}]}
      - name: state
        switch: version
        cases:
          0:
            name: FirstState
            fields:
              - bits: u8
                fields: [{name: battery_percent, at: 0-3, scale: 10}, {name: meter_type, at: 4-5}, &on {name: configured, at: 6}, &test {name: test, at: 7}]
        default:
          name: State
          fields: [{bits: u8, fields: [{name: battery_percent, at: 0-2, scale: 20}, {name: meter_type, at: 3-5}, *on, *test]}]
      - {name: message_index, type: u8}
      - {bits: u8, fields: [{name: parts, at: 0-3}, {name: part, at: 4-7}]}
      - name: items
        total_size: rest
        fields:
          - {name: tag, type: u8}
          - name: value
            switch: [tag, version]
            cases:
              3 _: {name: ServerID, fields: [{name: id, type: bytes, size: 10}]}
              1 0:
                name: FilterPair
                fields:
                  - bits: u16
                    endian: little
                    fields: [{name: a_active, at: 0}, {name: a_filter, at: 1-2}, {name: a_valid, at: 3}, {name: a_unit, at: 8-11, enum: Unit},
                      {name: b_active, at: 4}, {name: b_filter, at: 5-6}, {name: b_valid, at: 7}, {name: b_unit, at: 12-15, enum: Unit}]
                  - {name: a, type: Series, args: {filter: a_filter, unit: a_unit, valid: a_valid}}
                  - {name: b, type: Series, args: {filter: b_filter, unit: b_unit, valid: b_valid}}
              1 1..63:
                name: Filter
                fields:
                  - {bits: u8, fields: [{name: active, at: 0}, {name: filter, at: 1-2}, {name: unit, at: 4-7, enum: Unit}]}
                  - {packed: lsb_first, fields: [{name: valid_values, width: 1, count: 4}]}
                  - {name: values, type: f32, count: 4}
                  - {name: valid, hidden: true, value: "valid_values[0]"}
                readings: *newest
    readings:
      - {quantity: battery_level, value: state.FirstState.battery_percent otherwise state.State.battery_percent, unit: "%"}

vectors:
  - name: version 0
    source: constructed
    message: Report
    hex: >
      00 47 05 21 03 0a0b0c0d0e0f10111213
      01 b9 21 00003039 00003000 00002f00 00002e00 ffffff38 00000001 00000002 00000003
      01 0d 01 00000007 00000000 00000000 00000000 00000000 00000000 00000000 00000000
    value:
      device: 0
      version: 0
      state: {case: FirstState, battery_percent: 70, meter_type: 0, configured: true, test: false}
      message_index: 5
      parts: 1
      part: 2
      items:
        - {tag: 3, value: {case: ServerID, id: 0a0b0c0d0e0f10111213}}
        - {tag: 1, value: {case: FilterPair, a_active: true, a_filter: 0, a_valid: true, a_unit: wh, b_active: true, b_filter: 1, b_valid: true, b_unit: w,
            a: {values: [12345, 12288, 12032, 11776]}, b: {values: [-200, 1, 2, 3]}}}
        - {tag: 1, value: {case: FilterPair, a_active: true, a_filter: 2, a_valid: true, a_unit: wh, b_active: false, b_filter: 0, b_valid: false, b_unit: none,
            a: {values: [7, 0, 0, 0]}, b: {values: [0, 0, 0, 0]}}}
    readings:
      - {channel: "0", quantity: energy, value: 12345, unit: Wh, kind: total}
      - {channel: "1", quantity: power, value: -200, unit: W, kind: momentary}
      - {channel: "2", quantity: energy, value: 7, unit: Wh, kind: total, auxiliary: true}
      - {quantity: battery_level, value: 70, unit: "%", kind: momentary}
  - name: a later version
    source: constructed
    message: Report
    hex: >
      04 8c 06 11
      01 11 03 449a5000 3f800000 00000000 00000000
      01 23 01 c0200000 00000000 00000000 00000000
      01 17 01 3f000000 00000000 00000000 00000000
    value:
      device: 0
      version: 1
      state: {case: State, battery_percent: 80, meter_type: 1, configured: false, test: true}
      message_index: 6
      parts: 1
      part: 1
      items:
        - {tag: 1, value: {case: Filter, active: true, filter: 0, unit: wh, valid_values: [true, true, false, false], values: [1234.5, 1, 0, 0]}}
        - {tag: 1, value: {case: Filter, active: true, filter: 1, unit: w, valid_values: [true, false, false, false], values: [-2.5, 0, 0, 0]}}
        - {tag: 1, value: {case: Filter, active: true, filter: 3, unit: wh, valid_values: [true, false, false, false], values: [0.5, 0, 0, 0]}}
    readings:
      - {channel: "0", quantity: energy, value: 1234.5, unit: Wh, kind: total}
      - {channel: "1", quantity: power, value: -2.5, unit: W, kind: momentary}
      - {channel: "3", quantity: energy, value: 0.5, unit: Wh, kind: total, auxiliary: true}
      - {quantity: battery_level, value: 80, unit: "%", kind: momentary}
