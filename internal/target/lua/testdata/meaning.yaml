# Every statement and function of a program, and numbers beyond a double.
meterwire: 1
package: meaning
endian: big

enums:
  Sensor: {0: dn20, 1: dn25, 2: other}

params:
  divisor: {type: u8, range: 1..200}
  liters_per_pulse: {type: decimal, range: -10..10000}
  sensor: {enum: Sensor, optional: true}
  reversed: {type: bool, optional: true}
  start: {type: u8, optional: true}

tables:
  TicksPerLiter: {dn20: 1000, dn25: 336.89}
  Unit: {0..1: Wh, 2: kWh, 3: MJ}

structs:
  Battery: {fields: [{name: percent, type: u8}, {name: low, value: percent < 20}]}
  Pulses: {fields: [{name: total, type: u32}]}
  Item:
    fields:
      - {name: tag, type: u8, range: 1..2}
      - {name: body, switch: tag, cases: {1: Battery, 2: Pulses}}

messages:
  Wide:
    fields:
      - {name: a, type: u64}
      - {name: b, type: i64}
      - {name: c, type: u8, range: 0..60}
      - {name: singles, type: f32, count: 4}
      - {name: double, type: f64, scale: 0.001, offset: 7}
      - {name: half, type: f16}
      - {name: product, value: a * b}
      - {name: quotient, value: a / b if b != 0}
      - {name: thirds, value: (a - b) / 3}
      - {name: floored, value: "floor(b / 7, 2)"}
      - {name: powered, value: b * pow10(c - 40)}
      - {name: summed, value: sum(singles)}
      - {name: greatest, value: max(singles)}
      - {name: mixed, value: double * half}
      - {name: above, value: a > b * 1.5}
  Log:
    fields:
      - {name: at, type: u32, epoch: unix, sentinel: 0}
      - {name: millis, type: u48, epoch: unix, scale: 0.001}
      - name: day
        calendar: {base_year: 2000}
        fields: [{name: year, type: u8}, {name: month, type: u8, range: 1..13}, {name: day, type: u8, range: 1..31}]
      - {name: index_m3, type: u32, scale: 0.1, unit: m3}
      - {name: n, type: u8, range: 0..5}
      - {name: steps, type: i16, scale: 0.1, unit: m3, count: n, sentinel: 0x8000}
      - {name: extra, type: u8, if: bytes_remain}
      - {name: first_m3, value: index_m3 - sum(steps)}
      - {name: totals, each: steps, value: index_m3 + running_sum(item), unit: L}
      - {name: times, each: steps, value: at + hours(index)}
      - {name: heard, each: steps, value: received_at - minutes(count - index)}
      - {name: later, value: millis + seconds(0.25)}
      - {name: age, value: millis - day}
      - {name: same, value: millis == at}
      - {name: extra_or_none, value: extra otherwise -1}
      - {name: set_bits, value: ones(n & 5) + n % 3}
      - {name: zero, value: -(n / 3) * 0}
      - {name: step, value: n * 2, hidden: true}
  Tags:
    fields:
      - {name: code, type: u8, range: 0..4}
      - {name: kind, type: u8, enum: Sensor, range: 0..3}
      - {name: serial, type: u48}
      - {name: label, type: text, size: 3}
      - {name: key, type: bytes, size: 2}
      - {name: items, type: Item, total_size: rest}
      - {name: battery, value: first(items.body.Battery.percent)}
      - {name: unit, value: "Unit[code]"}
      - {name: title, text: "{kind} {serial:08} {serial:x} {label}/{key} {code / 3:.2} \" ]]"}
      - {name: liters, value: sum(items.body.Pulses.total) * liters_per_pulse + (start otherwise 0), unit: L}
      - {name: ticks, value: "serial / TicksPerLiter[sensor]"}
      - {name: signed, value: -code if reversed else code}
      - {name: share, value: code / divisor}
