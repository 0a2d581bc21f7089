# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: cmi4110
medium: heat
doc: The standard report of the Elvaco CMi4110, a module for Landis+Gyr heat meters.
endian: little

structs:
  Record:
    doc: One quantity. Its code gives the scale too, so each scale is a case of its own.
    fields:
      - {name: data_type, type: u8}
      - {name: code, type: u8}
      - name: value
        switch: [data_type, code]
        cases:
          0x0c 0x06: EnergyOnes
          0x0c 0x07: EnergyTens
          0x0c 0x14: VolumeHundredths
          0x0c 0x15: VolumeTenths
          0x0c 0x16: VolumeOnes
          0x0b 0x2a: PowerTenThousandths
          0x0b 0x2b: PowerThousandths
          0x0b 0x2c: PowerHundredths
          0x0b 0x2d: PowerTenths
          0x0b 0x2e: PowerOnes
          0x0b 0x2f: PowerTens
          0x0b 0x3b: FlowThousandths
          0x0b 0x3c: FlowHundredths
          0x0b 0x3d: FlowTenths
          0x0b 0x3e: FlowOnes
          0x0b 0x3f: FlowTens
          0x0a 0x5a: SupplyTenths
          0x0a 0x5b: SupplyOnes
          0x0a 0x5e: ReturnTenths
          0x0a 0x5f: ReturnOnes
          0x0c 0x78: Serial
          0x02 0xfd: Errors16
          0x04 0xfd: Errors32
  EnergyOnes:
    doc: The energy delivered, in steps of 1 kWh.
    fields: [{name: energy_kwh, type: signed_bcd, size: 4, unit: kWh}]
    readings: &energy [{quantity: energy, kind: total, value: energy_kwh}]
  EnergyTens:
    doc: The energy delivered, in steps of 10 kWh.
    fields: [{name: energy_kwh, type: signed_bcd, size: 4, scale: 10, unit: kWh}]
    readings: *energy
  VolumeHundredths:
    doc: The volume passed, in steps of 0.01 m³.
    fields: [{name: volume_m3, type: signed_bcd, size: 4, scale: 0.01, unit: m³}]
    readings: &volume [{quantity: volume, kind: total, value: volume_m3}]
  VolumeTenths:
    doc: The volume passed, in steps of 0.1 m³.
    fields: [{name: volume_m3, type: signed_bcd, size: 4, scale: 0.1, unit: m³}]
    readings: *volume
  VolumeOnes:
    doc: The volume passed, in steps of 1 m³.
    fields: [{name: volume_m3, type: signed_bcd, size: 4, unit: m³}]
    readings: *volume
  PowerTenThousandths:
    doc: The power, in steps of 0.0001 kW.
    fields: [{name: power_kw, type: signed_bcd, size: 3, scale: 0.0001, unit: kW}]
    readings: &power [{quantity: power, value: power_kw}]
  PowerThousandths:
    doc: The power, in steps of 0.001 kW.
    fields: [{name: power_kw, type: signed_bcd, size: 3, scale: 0.001, unit: kW}]
    readings: *power
  PowerHundredths:
    doc: The power, in steps of 0.01 kW.
    fields: [{name: power_kw, type: signed_bcd, size: 3, scale: 0.01, unit: kW}]
    readings: *power
  PowerTenths:
    doc: The power, in steps of 0.1 kW.
    fields: [{name: power_kw, type: signed_bcd, size: 3, scale: 0.1, unit: kW}]
    readings: *power
  PowerOnes:
    doc: The power, in steps of 1 kW.
    fields: [{name: power_kw, type: signed_bcd, size: 3, unit: kW}]
    readings: *power
  PowerTens:
    doc: The power, in steps of 10 kW.
    fields: [{name: power_kw, type: signed_bcd, size: 3, scale: 10, unit: kW}]
    readings: *power
  FlowThousandths:
    doc: The flow, in steps of 0.001 m³/h.
    fields: [{name: flow_m3_per_h, type: signed_bcd, size: 3, scale: 0.001, unit: m³/h}]
    readings: &flow [{quantity: flow, value: flow_m3_per_h}]
  FlowHundredths:
    doc: The flow, in steps of 0.01 m³/h.
    fields: [{name: flow_m3_per_h, type: signed_bcd, size: 3, scale: 0.01, unit: m³/h}]
    readings: *flow
  FlowTenths:
    doc: The flow, in steps of 0.1 m³/h.
    fields: [{name: flow_m3_per_h, type: signed_bcd, size: 3, scale: 0.1, unit: m³/h}]
    readings: *flow
  FlowOnes:
    doc: The flow, in steps of 1 m³/h.
    fields: [{name: flow_m3_per_h, type: signed_bcd, size: 3, unit: m³/h}]
    readings: *flow
  FlowTens:
    doc: The flow, in steps of 10 m³/h.
    fields: [{name: flow_m3_per_h, type: signed_bcd, size: 3, scale: 10, unit: m³/h}]
    readings: *flow
  SupplyTenths:
    doc: The flow temperature, in steps of 0.1 °C.
    fields: [{name: supply_c, type: signed_bcd, size: 2, scale: 0.1, unit: °C}]
    readings: &supply [{quantity: temperature, channel: supply, value: supply_c}]
  SupplyOnes:
    doc: The flow temperature, in steps of 1 °C.
    fields: [{name: supply_c, type: signed_bcd, size: 2, unit: °C}]
    readings: *supply
  ReturnTenths:
    doc: The return temperature, in steps of 0.1 °C.
    fields: [{name: return_c, type: signed_bcd, size: 2, scale: 0.1, unit: °C}]
    readings: &return [{quantity: temperature, channel: return, value: return_c}]
  ReturnOnes:
    doc: The return temperature, in steps of 1 °C.
    fields: [{name: return_c, type: signed_bcd, size: 2, unit: °C}]
    readings: *return
  Serial:
    doc: The meter's serial number.
    fields: [{name: number, type: bcd, size: 4}]
  # Code FD says that a second byte of the code follows.
  Errors16:
    doc: The meter's error flags, in two bytes.
    fields:
      - {name: extension, type: u8, const: 0x17}
      - {name: flags, type: u16}
    readings: &errors [{quantity: meter_error, value: flags != 0}]
  Errors32:
    doc: The meter's error flags, in four bytes.
    fields:
      - {name: extension, type: u8, const: 0x17}
      - {name: flags, type: u32}
    readings: *errors

messages:
  Report:
    doc: The meter's present values.
    direction: uplink
    ports: [2]
    fields:
      - {name: format, type: u8, supported: 0}
      - {name: records, type: Record, total_size: rest}

vectors:
  - name: a usual report
    source: constructed
    message: Report
    hex: 00 0c0678563412 0c1432547698 0b2d071500 0b3b682400 0a5a8507 0a5e9203 0c7863728190 02fd171280
    value:
      format: 0
      records:
        - value: {case: EnergyOnes, energy_kwh: 12345678}
        - value: {case: VolumeHundredths, volume_m3: 987654.32}
        - value: {case: PowerTenths, power_kw: 150.7}
        - value: {case: FlowThousandths, flow_m3_per_h: 2.468}
        - value: {case: SupplyTenths, supply_c: 78.5}
        - value: {case: ReturnTenths, return_c: 39.2}
        - value: {case: Serial, number: 90817263}
        - value: {case: Errors16, flags: 32786}
    readings:
      - {quantity: energy, value: 12345678000, unit: Wh, kind: total}
      - {quantity: volume, value: 987654320, unit: L, kind: total}
      - {quantity: power, value: 150700, unit: W, kind: momentary}
      - {quantity: flow, value: 2468, unit: L/h, kind: momentary}
      - {channel: supply, quantity: temperature, value: 78.5, unit: °C, kind: momentary}
      - {channel: return, quantity: temperature, value: 39.2, unit: °C, kind: momentary}
      - {quantity: meter_error, value: 1, kind: momentary}
  - name: other scales, and long error flags
    source: constructed
    message: Report
    hex: 00 0c0799999999 0c1503020100 0b2f214365 0b3e170000 0a5b3001 0a5f6400 0c7863728190 04fd17010a0080
    value:
      format: 0
      records:
        - value: {case: EnergyTens, energy_kwh: 999999990}
        - value: {case: VolumeTenths, volume_m3: 1020.3}
        - value: {case: PowerTens, power_kw: 6543210}
        - value: {case: FlowOnes, flow_m3_per_h: 17}
        - value: {case: SupplyOnes, supply_c: 130}
        - value: {case: ReturnOnes, return_c: 64}
        - value: {case: Serial, number: 90817263}
        - value: {case: Errors32, flags: 2147486209}
    readings:
      - {quantity: energy, value: 999999990000, unit: Wh, kind: total}
      - {quantity: volume, value: 1020300, unit: L, kind: total}
      - {quantity: power, value: 6543210000, unit: W, kind: momentary}
      - {quantity: flow, value: 17000, unit: L/h, kind: momentary}
      - {channel: supply, quantity: temperature, value: 130, unit: °C, kind: momentary}
      - {channel: return, quantity: temperature, value: 64, unit: °C, kind: momentary}
      - {quantity: meter_error, value: 1, kind: momentary}
  - name: every scale, below zero
    source: constructed
    message: Report
    hex: 00 0c06674523f1 0c07674523f1 0c14674523f1 0c15674523f1 0c16674523f1 0b2a4523f1 0b2b4523f1 0b2c4523f1 0b2d4523f1 0b2e4523f1 0b2f4523f1 0b3b4523f1 0b3c4523f1 0b3d4523f1 0b3e4523f1 0b3f4523f1 0a5a23f1 0a5b23f1 0a5e23f1 0a5f23f1
    value:
      format: 0
      records:
        - value: {case: EnergyOnes, energy_kwh: -1234567}
        - value: {case: EnergyTens, energy_kwh: -12345670}
        - value: {case: VolumeHundredths, volume_m3: -12345.67}
        - value: {case: VolumeTenths, volume_m3: -123456.7}
        - value: {case: VolumeOnes, volume_m3: -1234567}
        - value: {case: PowerTenThousandths, power_kw: -1.2345}
        - value: {case: PowerThousandths, power_kw: -12.345}
        - value: {case: PowerHundredths, power_kw: -123.45}
        - value: {case: PowerTenths, power_kw: -1234.5}
        - value: {case: PowerOnes, power_kw: -12345}
        - value: {case: PowerTens, power_kw: -123450}
        - value: {case: FlowThousandths, flow_m3_per_h: -12.345}
        - value: {case: FlowHundredths, flow_m3_per_h: -123.45}
        - value: {case: FlowTenths, flow_m3_per_h: -1234.5}
        - value: {case: FlowOnes, flow_m3_per_h: -12345}
        - value: {case: FlowTens, flow_m3_per_h: -123450}
        - value: {case: SupplyTenths, supply_c: -12.3}
        - value: {case: SupplyOnes, supply_c: -123}
        - value: {case: ReturnTenths, return_c: -12.3}
        - value: {case: ReturnOnes, return_c: -123}
    readings:
      - {quantity: energy, value: -1234567000, unit: Wh, kind: total}
      - {quantity: energy, value: -12345670000, unit: Wh, kind: total}
      - {quantity: volume, value: -12345670, unit: L, kind: total}
      - {quantity: volume, value: -123456700, unit: L, kind: total}
      - {quantity: volume, value: -1234567000, unit: L, kind: total}
      - {quantity: power, value: -1234.5, unit: W, kind: momentary}
      - {quantity: power, value: -12345, unit: W, kind: momentary}
      - {quantity: power, value: -123450, unit: W, kind: momentary}
      - {quantity: power, value: -1234500, unit: W, kind: momentary}
      - {quantity: power, value: -12345000, unit: W, kind: momentary}
      - {quantity: power, value: -123450000, unit: W, kind: momentary}
      - {quantity: flow, value: -12345, unit: L/h, kind: momentary}
      - {quantity: flow, value: -123450, unit: L/h, kind: momentary}
      - {quantity: flow, value: -1234500, unit: L/h, kind: momentary}
      - {quantity: flow, value: -12345000, unit: L/h, kind: momentary}
      - {quantity: flow, value: -123450000, unit: L/h, kind: momentary}
      - {channel: supply, quantity: temperature, value: -12.3, unit: °C, kind: momentary}
      - {channel: supply, quantity: temperature, value: -123, unit: °C, kind: momentary}
      - {channel: return, quantity: temperature, value: -12.3, unit: °C, kind: momentary}
      - {channel: return, quantity: temperature, value: -123, unit: °C, kind: momentary}
  - name: another format
    source: constructed
    message: Report
    hex: 01 0c0678563412 0c1432547698 0b2d071500 0b3b682400 0a5a8507 0a5e9203 0c7863728190 02fd171280
    error: unknown
    field: format
  - name: unknown quantity
    source: constructed
    message: Report
    hex: 00 0c0678563412 0c1432547698 0b2d071500 0b3b682400 0a5a8507 0a5e9203 0c7863728190 0c1301000000
    error: unknown
  - name: unknown second byte of a code
    source: constructed
    message: Report
    hex: 00 0c0678563412 0c1432547698 0b2d071500 0b3b682400 0a5a8507 0a5e9203 0c7863728190 02fd180000
    error: constant
    field: "records[7].value.extension"
  - name: a digit over 9
    source: constructed
    message: Report
    hex: 00 0c0678563412 0c1432547698 0b2d071500 0b3b682400 0a5a8507 0a5e9203 0c7863728190 0a5a1a00
    error: range
    field: "records[7].value.supply_c"
  - name: cut within a record
    source: constructed
    message: Report
    hex: 00 0c0678563412 0c1432547698 0b2d071500 0b3b682400 0a5a8507 0a5e9203 0c7863728190 02fd1712
    error: short
    field: "records[7].value.flags"
