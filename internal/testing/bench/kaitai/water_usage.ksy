meta: {id: water_usage, endian: be}
seq:
  - {id: gallons, type: b40}
  - {id: events, type: u2}
  - {id: minutes, type: u2}
  - {id: battery, type: u2}
