meterwire: 1
package: gas
endian: big
import: [../common/battery.yaml]
params:
  liters_per_pulse: {type: decimal, range: 0.001..1000}
  has_battery: {type: bool}
messages:
  Count:
    direction: uplink
    ports: [5]
    fields:
      - {name: pulses, type: u32}
      - {name: battery, type: Battery, if: has_battery}
      - {name: liters, value: pulses * liters_per_pulse, unit: L}
    readings:
      - {quantity: volume, kind: total, value: liters}
