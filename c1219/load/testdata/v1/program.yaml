# Every key of a version 1 program.
version: 1
corr_id: 010
start: 2027-01-31T03:00:00+01:00
expiry: 1801447200
retries: 2
retry_delay: 1m30s
verbosity: max
operations:
  - compatibility: {table: ST1, offset: 4, length: 8, text: "kV2     "}
  - compatibility: {table: ST1, offset: 14, length: 1, number: 4}
  - read: {table: MT67}
  - read: {table: ST0, max_length: 0x10}
  - read: {table: MT67, offset: 0, length: 2}
  - write: {table: MT67, hex: 1e10}
  - patch_time: {offset: 1, length: 6}
  - write:
      table: ST6
      offset: 2
      text: at 1234
  - set_bits: {table: MT67, offset: 3, mask: 0x30, value: 0b010000}
  - call: {procedure: MP3, hex: 0104}
  - call: {procedure: SP0}
  - set_time
  - delay: 1.5s
  - audit: {table: MT67, offset: 0, length: 2, hex: 1e 10}
  - audit: {table: MT67, offset: 4, length: 2, min: -1, max: 9, not: true}
  - audit: {table: MT67, offset: 3, length: 1, mask: 0x30, value: 0x10}
