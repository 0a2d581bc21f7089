meterwire: 1
structs:
  Battery:
    fields:
      - {name: percent, type: u8, unit: "%"}
