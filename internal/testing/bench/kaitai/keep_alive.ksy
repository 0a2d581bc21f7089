meta: {id: keep_alive, endian: be}
seq:
  - {id: battery, type: b2}
  - {id: sensors, type: b4}
  - {id: command, type: b2, valid: 1}
  - {id: ticks, type: b48, repeat: expr, repeat-expr: 4}
