meterwire: 1
package: c1218
doc: The packet of the ANSI C12.18 link, which a meter speaks on its optical port.
endian: big

messages:
  Packet:
    doc: >-
      One packet of a request or response. The receiver answers it with a bare
      ACK (06) or NAK (15), which is not a packet.
    scan: true
    max_size: 8191
    fields:
      - {name: start, type: u8, const: 0xee}
      - {name: identity, type: u8, doc: The device addressed; 0 is any.}
      - bits: u8
        fields:
          - {name: toggle, at: 5, doc: Flips with each new packet from one side and stays in a resend.}
          - {name: first, at: 6, doc: This is the first of several packets.}
          - {name: multi_packet, at: 7, doc: The message takes several packets.}
      - {name: sequence, type: u8, doc: How many packets of the message follow.}
      - {name: length, type: u16, range: 0..8183}
      - {name: data, type: bytes, size: length, doc: "A PSEM request or response, or a part of one."}
      - {name: crc, type: u16, endian: little, checksum: {algorithm: CRC-16/X-25, over: start..data}}

vectors:
  - name: read table 52
    source: constructed
    message: Packet
    hex: ee 00 00 00 0003 300034 7b6b
    value: {identity: 0, toggle: false, first: false, multi_packet: false, sequence: 0, data: "300034"}
  - name: first of three, with the link's own bytes as data
    source: constructed
    message: Packet
    hex: ee 03 e0 02 0006 000010ee0615 b414
    value: {identity: 3, toggle: true, first: true, multi_packet: true, sequence: 2, data: "000010ee0615"}
  - name: last of several
    source: constructed
    message: Packet
    hex: ee 00 80 00 0001 7f 3430
    value: {identity: 0, toggle: false, first: false, multi_packet: true, sequence: 0, data: "7f"}
  - name: no data and undefined control bits
    source: constructed
    message: Packet
    hex: ee 00 23 00 0000 a0e6
    value: {identity: 0, toggle: true, first: false, multi_packet: false, sequence: 0, data: ""}
  - name: wrong CRC
    source: constructed
    message: Packet
    hex: ee 00 00 00 0003 300034 0000
    error: checksum
    field: crc
  - name: wrong start
    source: constructed
    message: Packet
    hex: ef 00 00 00 0003 300034 0000
    error: constant
    field: start
  - name: cut short
    source: constructed
    message: Packet
    hex: ee 00 00 00 0009 300034
    error: short
  - name: longer than the link allows
    source: constructed
    message: Packet
    hex: ee 00 00 00 1ff8 300034 0000
    error: range
    field: length
