meterwire: 1
package: heat
messages:
  Report:
    fields:
      - {name: battery, type: u8, unit: "%"}
      - {name: meter, external: github.com/meterwire/meterwire/hayen/mbus.Frame, size: rest}
    readings:
      - {from: meter}
