# One field of each kind that is edited in a way of its own.
meterwire: 1
package: kinds
endian: big

params:
  factor: {type: decimal, range: 0.001..1000, doc: The worth of one count.}

structs:
  Clock:
    calendar: {base_year: 2000}
    fields:
      - {name: year, type: u8}
      - {name: month, type: u8}
      - {name: day, type: u8}
      - bits: u8
        fields:
          - {name: hour, at: 0-4}
          - {name: summer, at: 7}

messages:
  Sample:
    direction: uplink
    ports: [7]
    fields:
      - {name: serial, type: u64}
      - {name: energy_kwh, type: u64, scale: 0.001}
      - {name: count, type: u8, sentinel: 0xff}
      - {name: clock, type: Clock}
      - bits: u16
        endian: little
        fields:
          - {name: low, at: 0-5}
          - {name: across, at: 6-9}
          - {name: high, at: 10-15}
      - {name: label_size, type: u8}
      - {name: label, type: text, size: label_size, doc: "<img src=x onerror=alert(1)> is only text."}
      - {name: worth, value: count * factor}

vectors:
  - name: <b>wide</b>
    source: constructed
    message: Sample
    hex: ffffffffffffffff 0020000000000001 04 18021d85 c003 03 3c693e
    value:
      serial: 18446744073709551615
      energy_kwh: 9007199254740.993
      count: 4
      clock: {time: 2024-02-29T05:00:00Z, summer: true}
      low: 0
      across: 15
      high: 0
      label: <i>
