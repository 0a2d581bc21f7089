meterwire: 1
package: gateway
messages:
  Report:
    fields:
      - {name: battery, type: u8, unit: "%"}
      - {name: meter, external: github.com/meterwire/meterwire/hayen/mbus.Records, size: rest}
    readings:
      - {from: meter}
vectors:
  - {name: a volume, source: constructed, message: Report, hex: 50 041387d61200, value: {battery: 80, meter: "041387d61200"}}
