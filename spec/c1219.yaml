meterwire: 1
package: envelope
doc: >-
  The AMI header of a C12.19 program sequence message. Its sizes are documented; its byte order, its ids and what its
  CRC covers are assumed, so each is a setting of the profile.

enums:
  MessageID:
    doc: The ids of the default profile.
    1: request
    2: response
    3: abort
  Coverage:
    doc: What the CRC is computed over.
    0: id_and_body
    1: body

params:
  big_endian_id: {type: bool, doc: Whether the id's most significant byte comes first.}
  big_endian_crc: {type: bool, doc: Whether the CRC's most significant byte comes first.}
  crc_covers: {enum: Coverage, doc: What the CRC is computed over.}

messages:
  Envelope:
    doc: A request, response or abort behind its header.
    max_size: 51200
    fields:
      - {name: id, type: u16, endian: big if big_endian_id else little, enum: MessageID, doc: Which message the body is.}
      - name: crc
        type: u32
        endian: big if big_endian_crc else little
        checksum:
          switch: crc_covers
          cases:
            id_and_body: {algorithm: CRC-32/ISO-HDLC, over: [id, body]}
            body: {algorithm: CRC-32/ISO-HDLC, over: body}
      - {name: body, external: Body, normalizes: true, size: rest, doc: A protobuf message of c1219.proto.}

# The vendor prints no packets. These were laid out with Python's struct and zlib.
vectors:
  - name: request with one compatibility check
    source: constructed
    message: Envelope
    hex: 0100 26ebb3b4 0802a2011308011002200128013000380e4001aa01021004
    value: {id: request, body: "0802a2011308011002200128013000380e4001aa01021004"}
  - name: response with one audit result
    source: constructed
    message: Envelope
    hex: 0200 4cb37a3d 0802108aceb7a005a2011408011003200228433000389a014002a201022477a80101b00196ceb7a005
    value: {id: response, body: "0802108aceb7a005a2011408011003200228433000389a014002a201022477a80101b00196ceb7a005"}
  - name: abort of request 2
    source: constructed
    message: Envelope
    hex: 0300 d69b2615 0802
    value: {id: abort, body: "0802"}
  - name: abort of any request
    source: constructed
    message: Envelope
    hex: 0300 3c41f46a
    value: {id: abort, body: ""}
  - name: big-endian header with another id
    source: constructed
    message: Envelope
    params: {big_endian_id: true, big_endian_crc: true}
    hex: 0123 8524abe4 0802
    value: {id: 291, body: "0802"}
  - name: CRC over the body alone
    source: constructed
    message: Envelope
    params: {crc_covers: body}
    hex: 0300 dbf90e67 0802
    value: {id: abort, body: "0802"}
  - name: changed body
    source: constructed
    message: Envelope
    hex: 0300 d69b2615 0803
    error: checksum
  - name: changed id
    source: constructed
    message: Envelope
    hex: 0100 d69b2615 0802
    error: checksum
  - name: header cut short
    source: constructed
    message: Envelope
    hex: 0300 0000
    error: short
