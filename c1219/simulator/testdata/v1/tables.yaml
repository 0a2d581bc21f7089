# Frozen: every release must load this file with the same meaning. Do not edit it.
version: 1
byte_order: big
time_format: seconds
tables:
  ST5: {text: "PUMP HOUSE 4", size: 20}
  ST52: {hex: 65e08b16 14}
  MT1:
    hex: 0104
  MT2: &limits
    hex: 1e10
    size: 010
    read_only: true
  MT3: *limits
  MT67:
    size: 0x2800
    hex: |
      00 01 02 03
      FC:FD:FE:FF
procedures:
  MP3: {hex: beef}
  SP9: {result: 5}
