# yaml-language-server: $schema=../../../spec/schema.json
meterwire: 1
package: sontex
medium: heat
doc: The Sontex Supercal 5 heat meter, whose packets are M-Bus records with no header. They give their own readings.

messages:
  Report:
    direction: uplink
    fields:
      - {name: records, external: github.com/meterwire/meterwire/hayen/mbus.Records, size: rest}
    readings: [{from: records}]

vectors:
  - name: an energy and a flow temperature
    source: constructed
    message: Report
    hex: 0406 39300000 0259 8a1b
    value: {records: "04063930000002598a1b"}
    readings:
      - {quantity: energy, value: 12345000, unit: Wh, kind: total}
      - {channel: flow, quantity: temperature, value: 70.5, unit: °C, kind: momentary}
