meterwire: 1
package: psem
doc: >-
  The PSEM services that ANSI C12.18 packets carry. Requests are downlinks. A
  response does not name its service, so the caller picks the message for its body.
endian: big

enums:
  Code:
    doc: How a meter answered a request.
    0: ok
    1: err
    2: sns
    3: isc
    4: onp
    5: iar
    6: bsy
    7: dnr
    8: dlk
    9: rno
    10: isss
  Baud:
    doc: A line speed in bits per second.
    0: external
    1: rate_300
    2: rate_600
    3: rate_1200
    4: rate_2400
    5: rate_4800
    6: rate_9600
    7: rate_14400
    8: rate_19200
    9: rate_28800
    10: rate_57600

messages:
  Ident:
    doc: Starts a conversation. The response's body is an Identity.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x20}
  Terminate:
    doc: Ends the conversation and puts the link back to its defaults.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x21}
  Read:
    doc: Reads a whole table. The response's body is a TableData.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x30}
      - {name: table, type: u16, doc: Manufacturer tables count from 2048.}
  ReadPartial:
    doc: Reads a part of a table. The response's body is a TableData.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x3f}
      - {name: table, type: u16}
      - {name: offset, type: u24}
      - {name: count, type: u16}
  Write:
    doc: Writes a whole table.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x40}
      - {name: table, type: u16}
      - {name: contents, type: TableData}
  WritePartial:
    doc: Writes a part of a table.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x4f}
      - {name: table, type: u16}
      - {name: offset, type: u24}
      - {name: contents, type: TableData}
  Logon:
    doc: Opens a session.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x50}
      - {name: user_id, type: u16}
      - {name: user, type: text, size: 10, pad: space}
  Security:
    doc: Gives the session's password.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x51}
      - {name: password, type: bytes, size: 20, doc: Meters differ in the padding that they expect.}
  Logoff:
    doc: Closes the session.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x52}
  Negotiate:
    doc: Asks for larger messages and offers line speeds. The response's body is a Grant.
    direction: downlink
    fields:
      - bits: u8
        fields:
          - {name: baud_count, at: 0-3, range: 0..11}
          - {name: service, at: 4-7, const: 6}
      - {name: packet_size, type: u16, doc: Includes the 8 bytes around a packet's data.}
      - {name: packets, type: u8, doc: The most packets in one message.}
      - {name: bauds, type: u8, enum: Baud, count: baud_count}
  Wait:
    doc: Sets the idle time-out that follows this request.
    direction: downlink
    fields:
      - {name: service, type: u8, const: 0x70}
      - {name: seconds, type: u8}

  Response:
    doc: The answer to any request.
    fields:
      - {name: code, type: u8, enum: Code, range: 0..31, doc: Numbers from 32 are requests.}
      - {name: body, type: bytes, size: rest, doc: "Empty unless an ident, negotiate or read succeeded."}
  Identity:
    doc: The protocol that a meter speaks.
    fields:
      - {name: standard, type: u8, doc: 0 is C12.18.}
      - {name: version, type: u8}
      - {name: revision, type: u8}
      - {name: features, type: bytes, size: rest}
      - {name: end, type: u8, const: 0}
  Grant:
    doc: The sizes and the speed that a meter agrees to.
    fields:
      - {name: packet_size, type: u16}
      - {name: packets, type: u8}
      - {name: baud, type: u8, enum: Baud, if: bytes_remain}
  TableData:
    doc: Bytes of a table, as they are read or written.
    fields:
      - {name: count, type: u16}
      - {name: data, type: bytes, size: count}
      - {name: checksum, type: u8, checksum: {algorithm: negated_sum, over: data}}

vectors:
  - {name: ident, source: constructed, message: Ident, hex: "20", value: {}}
  - {name: terminate, source: constructed, message: Terminate, hex: "21", value: {}}
  - {name: logoff, source: constructed, message: Logoff, hex: "52", value: {}}
  - {name: wait, source: constructed, message: Wait, hex: 70 c8, value: {seconds: 200}}
  - {name: read manufacturer table 1, source: constructed, message: Read, hex: 30 0801, value: {table: 2049}}
  - name: read a part
    source: constructed
    message: ReadPartial
    hex: 3f 0040 010203 0190
    value: {table: 64, offset: 66051, count: 400}
  - name: write
    source: constructed
    message: Write
    hex: 40 0005 0003 0104ff fc
    value: {table: 5, contents: {data: "0104ff"}}
  - name: write a part at offset 0
    source: constructed
    message: WritePartial
    hex: 4f 0800 000000 0002 a55a 01
    value: {table: 2048, offset: 0, contents: {data: a55a}}
  - name: write with a wrong checksum
    source: constructed
    message: Write
    hex: 40 0005 0003 0104ff 04
    error: checksum
    field: contents.checksum
  - name: logon
    source: constructed
    message: Logon
    hex: 50 0102 72656164657220202020
    value: {user_id: 258, user: reader}
  - name: security
    source: constructed
    message: Security
    hex: 51 6162630000000000000000000000000000000000
    value: {password: "6162630000000000000000000000000000000000"}
  - name: negotiate without a speed
    source: constructed
    message: Negotiate
    hex: 60 0200 ff
    value: {packet_size: 512, packets: 255, bauds: []}
  - name: negotiate with two speeds
    source: constructed
    message: Negotiate
    hex: 62 0080 04 08 06
    value: {packet_size: 128, packets: 4, bauds: [rate_19200, rate_9600]}
  - {name: unknown service, source: constructed, direction: downlink, hex: "53", error: unknown}
  - {name: busy, source: constructed, message: Response, hex: "06", value: {code: bsy, body: ""}}
  - name: response with a body
    source: constructed
    message: Response
    hex: 00 0080 04
    value: {code: ok, body: "008004"}
  - {name: a request is no response, source: constructed, message: Response, hex: "20", error: range, field: code}
  - name: identity with a feature
    source: constructed
    message: Identity
    hex: 00 02 01 0501 00
    value: {standard: 0, version: 2, revision: 1, features: "0501"}
  - name: grant with a speed
    source: constructed
    message: Grant
    hex: 0200 10 06
    value: {packet_size: 512, packets: 16, baud: rate_9600}
  - {name: grant without a speed, source: constructed, message: Grant, hex: 0080 04, value: {packet_size: 128, packets: 4}}
  - {name: table data, source: constructed, message: TableData, hex: 0003 18021d c9, value: {data: 18021d}}
  - {name: empty table, source: constructed, message: TableData, hex: 0000 00, value: {data: ""}}
  - {name: fewer bytes than counted, source: constructed, message: TableData, hex: 0004 0102, error: short}
