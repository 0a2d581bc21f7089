meterwire: 1
package: features
prefix: Frame
endian: big

enums:
  Variant: {0: ccitt_false, 1: xmodem_body}

params:
  crc: {enum: Variant}

messages:
  Frame:
    scan: true
    max_size: 16
    fields:
      - {name: start, type: u8, const: 0x7e}
      - {name: size, type: u8}
      - {name: body, type: bytes, size: size}
      - name: crc
        type: u16
        checksum:
          switch: crc
          cases:
            ccitt_false: {algorithm: CRC-16/CCITT-FALSE, over: start..body}
            xmodem_body: {algorithm: CRC-16/XMODEM, over: body}
  Checked:
    doc: The checksums cover the text 123456789, for which catalogues give each algorithm's value.
    fields:
      - {name: head, type: text, size: 2}
      - {name: early, type: u32, endian: little, checksum: {algorithm: CRC-32/ISO-HDLC, over: [head, tail]}}
      - {name: tail, type: text, size: 7}
      - {name: crc8, type: u8, checksum: {algorithm: CRC-8/SMBUS, over: [head, tail]}}
      - name: custom
        type: u16
        checksum:
          algorithm: {poly: 0x8005, init: 0xffff, reflect_in: true, reflect_out: true}
          over: [head, tail]
      - {name: xor, type: u8, checksum: {algorithm: xor, over: [head, tail]}}
      - {name: sum, type: u16, checksum: {algorithm: sum, over: [head, tail]}}
      - {name: negated, type: u8, checksum: {algorithm: negated_sum, over: [head, tail]}}
  Layered:
    doc: A checksum covers a length that is filled in later, and another checksum that follows it.
    fields:
      - {name: outer, type: u8, checksum: {algorithm: sum, over: size..inner}}
      - {name: size, type: u8}
      - {name: body, type: bytes, size: size}
      - {name: inner, type: u8, checksum: {algorithm: xor, over: body}}

vectors:
  - name: the default variant
    source: constructed
    message: Frame
    hex: "7e037e0281 7c3c"
    value: {body: 7e0281}
  - name: another variant
    source: constructed
    message: Frame
    params: {crc: xmodem_body}
    hex: "7e037e0281 24c2"
    value: {body: 7e0281}
  - name: the wrong variant
    source: constructed
    message: Frame
    hex: "7e037e0281 24c2"
    error: checksum
    field: crc
  - name: beyond the size limit
    source: constructed
    message: Frame
    value: {body: ababababababababababababab}
    error: range
  - name: check values
    source: constructed
    message: Checked
    hex: "3132 2639f4cb 33343536373839 f4 4b37 31 01dd 23"
    value: {head: "12", tail: "3456789"}
  - name: a changed byte
    source: constructed
    message: Checked
    hex: "3132 2639f4cb 33343536373830 f4 4b37 31 01dd 23"
    error: checksum
    field: early
  - name: layers
    source: constructed
    message: Layered
    hex: "08 02 8103 82"
    value: {body: 8103}
