# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: gossen
medium: electricity
doc: The Gossen Metrawatt EnergyMID electricity meter. The zone of its clock is not known, so readings go by the time of reception.
endian: little

structs:
  Item:
    fields:
      - {name: tag, type: u8}
      - name: value
        switch: tag
        cases:
          0x24:
            name: Clock
            fields:
              - name: time
                calendar: {base_year: 0}
                fields: [{name: second, type: u8}, {name: minute, type: u8}, {name: hour, type: u8},
                  {name: day, type: u8}, {name: month, type: u8}, {name: year, type: u16}]
          0x25:
            name: Imported
            fields: &energy
              - {name: energy_kwh, type: f64, scale: 0.001, unit: kWh}
              - {name: rounded_kwh, value: "round(energy_kwh, 3)"}
            readings: [{quantity: energy, kind: total, value: energy_kwh}]
          0x26:
            name: Exported
            fields: *energy
            readings: [{quantity: energy, kind: total, channel: export, value: energy_kwh, auxiliary: true}]
          0x54:
            name: Faults
            fields:
              - bits: u8
                fields:
                  - {name: voltage_low, at: 0}
                  - {name: voltage_high, at: 1}
                  - {name: current_exceeded, at: 2}
                  - {name: frequency_error, at: 3}
                  - {name: reset, at: 4}
                  - {name: internal_problem, at: 5-6, type: flag}
                  - {name: dc_offset, at: 7}
            readings:
              - {quantity: meter_error, value: voltage_low or voltage_high or current_exceeded or frequency_error or internal_problem or dc_offset}

messages:
  Report:
    direction: uplink
    ports: [2]
    min_size: 26
    fields:
      - {name: items, type: Item, total_size: rest}

vectors:
  - name: every item
    source: constructed
    message: Report
    hex: 24 1e0f0a0503e807 25 00000000004a9340 26 000000000000d0bf 54 40
    value:
      items:
        - value: {case: Clock, time: "2024-03-05T10:15:30Z"}
        - value: {case: Imported, energy_kwh: 1.2345, rounded_kwh: 1.235}
        - value: {case: Exported, energy_kwh: -0.00025, rounded_kwh: 0}
        - value: {case: Faults, voltage_low: false, voltage_high: false, current_exceeded: false, frequency_error: false, reset: false,
            internal_problem: true, internal_problem_raw: 2, dc_offset: false}
    readings:
      - {quantity: energy, value: 1234.5, unit: Wh, kind: total}
      - {channel: export, quantity: energy, value: -0.25, unit: Wh, kind: total, auxiliary: true}
      - {quantity: meter_error, value: 1, kind: momentary}
  - {name: too few items, source: constructed, message: Report, hex: 54 00, error: short}
