# yaml-language-server: $schema=../../../../../spec/schema.json
meterwire: 1
package: features
prefix: Meaning
doc: Computed fields and readings.
endian: big

enums:
  Probe: {1: small, 2: large}
  Gate: {0: shut, 1: open, 4..7: stuck}

params:
  per_pulse: {type: decimal, range: 0.001..1000, doc: Litres for each pulse.}
  probe: {enum: Probe, optional: true}
  twice: {type: bool}

tables:
  TicksPerLiter: {small: 1000, large: 336.89}
  EnergyUnit: {0..1: Wh, 2: kWh, 9: MJ}
  Steps: {0: 0.5, 1..2: 2, 3: 25}

structs:
  Tagged:
    fields:
      - {name: tag, type: u8}
      - name: value
        switch: tag
        cases:
          1:
            name: Charge
            fields: [{name: percent, type: u8, sentinel: 255, unit: "%"}]
            readings: [{quantity: battery_level, value: percent}]
          2:
            name: Counter
            fields:
              - {name: code, type: u8}
              - {name: amount, type: u16}
            readings:
              - {quantity: energy, kind: total, value: amount, unit: "{EnergyUnit[code]}", channel: "t{tag}"}
      - {name: tag_again, value: tag * 10}
  Scaled:
    params: {exponent: {type: i8, range: -3..3}}
    fields:
      - {name: digits, type: u8}
      - {name: liters, value: digits * pow10(exponent), unit: L, hidden: true}
    readings:
      - {quantity: volume, kind: total, value: liters}

messages:
  Arithmetic:
    fields:
      - {name: a, type: i16, scale: 0.1}
      - {name: b, type: u8}
      - {name: code, type: u8, range: 0..7}
      - {name: big, type: u64}
      - {name: f, type: f32}
      - {name: gallons, type: u40, scale: 1/256, unit: US gal}
      - {name: heat_f, type: u8, unit: °F}
      - {name: level, type: u8, sentinel: 255}
      - {name: mixed, value: a * b + 0.1 - code / 4}
      - {name: rounded, value: round(a)}
      - {name: below, value: floor(a)}
      - {name: above, value: ceil(a)}
      - {name: third, value: "round(a / 3, 2)"}
      - {name: share, value: a / b if b != 0}
      - {name: size, value: abs(a)}
      - {name: least, value: "min(a, b, 2)"}
      - {name: most, value: "max(a, b)"}
      - {name: rest, value: round(a) % (b + 4)}
      - {name: masked, value: ones(b) * 100 + (b & 2)}
      - {name: top_bit, value: "bit(big, 63) and not bit(b, code)"}
      - {name: power, value: b * pow10(code - 3)}
      - {name: far_power, value: pow10(b - 5)}
      - {name: step, value: "Steps[code] otherwise -1"}
      - {name: listed, value: "['a', 'b', 'c', 'd', 'e'][code]"}
      - {name: big_rest, value: big % 1000}
      - {name: big_near, value: big}
      - {name: tenfold, value: f * 10}
      - {name: per_f, value: 219 / f if f > 0}
      - {name: liters, value: gallons, unit: L}
      - {name: heat_c, value: heat_f, unit: °C}
      - {name: level_twice, value: level * 2}
      - {name: level_or_b, value: level otherwise b}
      - {name: is_high, value: present(level) and level > 100}
      - {name: word, value: "'low' if b < 3 else 'high'"}
      - {name: label, text: "{{{b}.{code:03}.{a:.2}}} {big} {big:x}"}

  Series:
    fields:
      - {name: start, type: u32, epoch: unix}
      - {name: total, type: u16, unit: L}
      - {name: n, type: u8}
      - {name: steps, type: u8, count: n, sentinel: 255, scale: 0.5, unit: L}
      - {name: n_again, value: n}
      - {name: steps_sum, value: sum(steps)}
      - {name: known_sum, value: sum(x for x in steps if present(x))}
      - {name: known, value: count(x for x in steps if present(x))}
      - {name: lowest, value: min(steps)}
      - {name: highest, value: max(x for x in steps if present(x))}
      - {name: head, value: first(steps)}
      - {name: tail, value: last(steps)}
      - {name: any_large, value: any(x > 2 for x in steps if present(x))}
      - {name: all_known, value: all(present(x) for x in steps)}
      - {name: second, value: "steps[1]"}
      - {name: forwards, each: steps, value: total + running_sum(item)}
      - {name: backwards, each: steps, value: total - remaining_sum(item)}
      - {name: edges, each: count(steps) + 1, value: "total - remaining_sum(steps[index] otherwise 0)"}
      - {name: shares, each: steps, value: item / known_sum, if: known_sum != 0}
      - {name: times, each: steps, value: start + minutes(15 * index)}
      - {name: last_total, value: "forwards[count(steps) - 1]"}
    readings:
      - {each: times, quantity: volume, kind: total, value: "forwards[index]", time: item}
      - {each: steps, quantity: volume, kind: interval, value: item, interval: seconds(0.5), time: received_at - seconds((count - index) / 2)}

  Clocks:
    fields:
      - {name: millis, type: u48, epoch: unix, scale: 0.001}
      - name: day
        calendar: {base_year: 2000}
        fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}]
      - {name: delay, type: i32, unit: h}
      - {name: hour, value: "floor(millis, hours(1))"}
      - {name: second, value: "round(millis, seconds(1))"}
      - {name: since_day, value: millis - day}
      - {name: delayed, value: day + delay}
      - {name: is_set, value: day >= 2015-04-12T00:00:00Z}
      - {name: later, value: "max(millis, day)"}
      - {name: age_minutes, value: received_at - day, unit: min}

  Report:
    direction: uplink
    ports: [1]
    fields:
      - name: status
        bits: u8
        fields:
          - {name: valve, at: 0-2, enum: Gate}
          - {name: leak, at: 7}
          - {name: state, text: "{valve}"}
      - {name: pulses, type: u48}
      - {name: exponent, type: i8, range: -3..3}
      - {name: meters, type: Scaled, count: 2, args: {exponent: exponent}}
      - {name: items, type: Tagged, total_size: rest}
      - {name: charge, value: first(items.value.Charge.percent)}
      - {name: registers, value: count(items.value.Counter)}
      - {name: kilo, value: first(x.value.Counter.amount for x in items if x.tag == 2 and x.value.Counter.code == 2)}
    readings:
      - {each: meters, from: item, channel: "meter_{index + 1}", time: received_at - hours(index), auxiliary: true}
      - {quantity: volume, kind: total, value: pulses * per_pulse * (2 if twice else 1), unit: L}
      - {quantity: volume, kind: total, value: "pulses / TicksPerLiter[probe]", unit: L, channel: probe}
      - {quantity: pulses, kind: total, value: pulses, if: not present(per_pulse)}
      - {quantity: leak, value: status.leak}
      - {quantity: valve_stuck, value: status.valve == stuck}

  Ping:
    direction: uplink
    ports: [2]
    fields: []

vectors:
  - name: negative and absent
    source: constructed
    message: Arithmetic
    hex: ff83 03 04 ffffffffffffffff 41af3333 ffffffffff d4 ff
    value:
      {a: -12.5, b: 3, code: 4, big: "18446744073709551615", f: 21.9, gallons: 4294967295.99609375, heat_f: 212, level: null,
       mixed: -38.4, rounded: -13, below: -13, above: -12, third: -4.17, share: -4.166666666666667, size: 12.5, least: -12.5, most: 3,
       rest: 1, masked: 202, top_bit: true, power: 30, far_power: 0.01, step: -1, listed: e, big_rest: 615,
       big_near: 18446744073709551615, tenfold: 219, per_f: 10, liters: 16258219814.15822929921875000, heat_c: 100,
       level_twice: null, level_or_b: 3, is_high: false, word: high, label: "{3.004.-12.50} 18446744073709551615 ffffffffffffffff"}
  - name: zeros and NaN
    source: constructed
    message: Arithmetic
    hex: 0019 00 01 0000000000000007 7fc00000 0000000100 00 65
    value:
      {a: 2.5, b: 0, code: 1, big: "7", f: NaN, gallons: 1, heat_f: 0, level: 101,
       mixed: -0.15, rounded: 3, below: 2, above: 3, third: 0.83, share: null, size: 2.5, least: 0, most: 2.5,
       rest: 3, masked: 0, top_bit: false, power: 0, far_power: 0.00001, step: 2, listed: b, big_rest: 7,
       big_near: 7, tenfold: null, per_f: null, liters: 3.785411784, heat_c: -17.77777777777777777778,
       level_twice: 202, level_or_b: 101, is_high: true, word: low, label: "{0.001.2.50} 7 7"}
  - name: three steps
    source: constructed
    message: Series
    hex: 65920080 0064 03 02 05 01
    received_at: 2024-01-01T01:00:00.25Z
    value:
      {start: 2024-01-01T00:00:00Z, total: 100, steps: [1, 2.5, 0.5], n_again: 3, steps_sum: 4, known_sum: 4, known: 3, lowest: 0.5,
       highest: 2.5, head: 1, tail: 0.5, any_large: true, all_known: true, second: 2.5, forwards: [101, 103.5, 104],
       backwards: [96, 97, 99.5], edges: [96, 97, 99.5, 100], shares: [0.25, 0.625, 0.125],
       times: [2024-01-01T00:00:00Z, 2024-01-01T00:15:00Z, 2024-01-01T00:30:00Z], last_total: 104}
    readings:
      - {time: 2024-01-01T00:00:00Z, quantity: volume, value: 101, unit: L, kind: total}
      - {time: 2024-01-01T00:15:00Z, quantity: volume, value: 103.5, unit: L, kind: total}
      - {time: 2024-01-01T00:30:00Z, quantity: volume, value: 104, unit: L, kind: total}
      - {time: 2024-01-01T00:59:58.75Z, quantity: volume, value: 1, unit: L, kind: interval, interval_seconds: 0.5}
      - {time: 2024-01-01T00:59:59.25Z, quantity: volume, value: 2.5, unit: L, kind: interval, interval_seconds: 0.5}
      - {time: 2024-01-01T00:59:59.75Z, quantity: volume, value: 0.5, unit: L, kind: interval, interval_seconds: 0.5}
  - name: a gap, and no time of reception
    source: constructed
    message: Series
    hex: 65920080 0064 03 02 ff 06
    value:
      {start: 2024-01-01T00:00:00Z, total: 100, steps: [1, null, 3], steps_sum: null, known_sum: 4, known: 2, lowest: null,
       highest: 3, head: 1, tail: 3, any_large: true, all_known: false, second: null, forwards: [101, null, null],
       backwards: [null, null, 97], edges: [96, 97, 97, 100], shares: [0.25, null, 0.75], last_total: null}
    readings:
      - {time: 2024-01-01T00:00:00Z, quantity: volume, value: 101, unit: L, kind: total}
      - {quantity: volume, value: 1, unit: L, kind: interval, interval_seconds: 0.5}
      - {quantity: volume, value: 3, unit: L, kind: interval, interval_seconds: 0.5}
  - name: no steps
    source: constructed
    message: Series
    hex: 65920080 0064 00
    value:
      {start: 2024-01-01T00:00:00Z, total: 100, steps: [], steps_sum: 0, known: 0, lowest: null, highest: null, head: null, tail: null,
       any_large: false, all_known: true, second: null, forwards: [], edges: [100], times: [], last_total: null}
    readings: []
  - name: real times
    source: constructed
    message: Clocks
    hex: 018cc2a45a4c 180101 ffffffe8
    received_at: 2024-01-01T00:01:30Z
    value:
      {millis: 2024-01-01T01:30:00.14Z, day: 2024-01-01T00:00:00Z, delay: -24, hour: 2024-01-01T01:00:00Z, second: 2024-01-01T01:30:00Z,
       since_day: 5400.14, delayed: 2023-12-31T00:00:00Z, is_set: true, later: 2024-01-01T01:30:00.14Z, age_minutes: 1.5}
  - name: beyond the year 9999
    source: constructed
    message: Clocks
    hex: 0000000001f4 0f0101 7fffffff
    value:
      {millis: 1970-01-01T00:00:00.5Z, day: 2015-01-01T00:00:00Z, delay: 2147483647, second: 1970-01-01T00:00:01Z,
       since_day: -1420070399.5, delayed: null, is_set: false, later: 2015-01-01T00:00:00Z}
  - name: no real day
    source: constructed
    message: Clocks
    hex: ffffffffffff 18021e 00000000
    value: {millis: 281474976710655, day: {year: 24, month: 2, day: 30}, delay: 0, hour: null, since_day: null, delayed: null, is_set: null}
  - name: with settings
    source: constructed
    message: Report
    hex: 85 000000008399 fe 07 fa 0209 0012 01 4c 0202 0003 0205 0001
    received_at: 2024-01-01T12:00:00Z
    params: {per_pulse: 0.1, probe: large, twice: true}
    value:
      status: {valve: stuck, valve_raw: 5, leak: true, state: stuck}
      pulses: 33689
      exponent: -2
      meters: [{digits: 7}, {digits: 250}]
      items:
        - {value: {case: Counter, code: 9, amount: 18}, tag_again: 20}
        - {value: {case: Charge, percent: 76}, tag_again: 10}
        - {value: {case: Counter, code: 2, amount: 3}}
        - {value: {case: Counter, code: 5, amount: 1}}
      charge: 76
      registers: 3
      kilo: 3
    readings:
      - {time: 2024-01-01T12:00:00Z, channel: t2, quantity: energy, value: 5000, unit: Wh, kind: total}
      - {time: 2024-01-01T12:00:00Z, quantity: battery_level, value: 76, unit: "%", kind: momentary}
      - {time: 2024-01-01T12:00:00Z, channel: t2, quantity: energy, value: 3000, unit: Wh, kind: total}
      - {time: 2024-01-01T12:00:00Z, channel: meter_1, quantity: volume, value: 0.07, unit: L, kind: total, auxiliary: true}
      - {time: 2024-01-01T11:00:00Z, channel: meter_2, quantity: volume, value: 2.5, unit: L, kind: total, auxiliary: true}
      - {time: 2024-01-01T12:00:00Z, quantity: volume, value: 6737.8, unit: L, kind: total}
      - {time: 2024-01-01T12:00:00Z, channel: probe, quantity: volume, value: 100, unit: L, kind: total}
      - {time: 2024-01-01T12:00:00Z, quantity: leak, value: 1, kind: momentary}
      - {time: 2024-01-01T12:00:00Z, quantity: valve_stuck, value: 1, kind: momentary}
  - name: without settings
    source: constructed
    message: Report
    hex: 02 000000000003 03 01 00 01 ff
    value:
      status: {valve: 2, leak: false, state: "2"}
      pulses: 3
      exponent: 3
      meters: [{digits: 1}, {digits: 0}]
      items: [{value: {case: Charge, percent: null}}]
      charge: null
      registers: 0
      kilo: null
    readings:
      - {channel: meter_1, quantity: volume, value: 1000, unit: L, kind: total, auxiliary: true}
      - {channel: meter_2, quantity: volume, value: 0, unit: L, kind: total, auxiliary: true}
      - {quantity: pulses, value: 3, kind: total}
      - {quantity: leak, value: 0, kind: momentary}
      - {quantity: valve_stuck, value: 0, kind: momentary}
  - {name: ping, source: constructed, message: Ping, hex: "", value: {}, readings: []}
  - name: a computed field that disagrees
    source: constructed
    message: Series
    value: {start: 2024-01-01T00:00:00Z, total: 100, steps: [1], steps_sum: 2}
    error: range
    field: steps_sum
