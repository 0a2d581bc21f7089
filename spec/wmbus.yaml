# yaml-language-server: $schema=schema.json
meterwire: 1
package: wmbus
doc: >-
  The layers around M-Bus application data: the frames of wireless M-Bus (EN 13757-4) and of the wired bus, and the
  extended link and authentication layers (EN 13757-4 and -7). Each leaves what it carries as bytes, because those may be
  encrypted or cut up by CRCs. The application data itself is described by mbus.yaml.
endian: little

structs:
  Address:
    doc: Names a radio device.
    fields:
      - {name: manufacturer, type: u16, doc: "Three letters of five bits each, where 1 is A."}
      - {name: id, type: bytes, size: 4, doc: "Eight BCD digits, low byte first."}
      - {name: version, type: u8}
      - {name: medium, type: u8}

  Block:
    doc: A piece of a radio frame, and its CRC.
    fields:
      - {name: data, type: bytes, size: rest}
      - {name: crc, type: u16, endian: big, checksum: {algorithm: CRC-16/EN-13757, over: data}}

messages:
  FormatA:
    doc: A radio frame with a CRC after its first 10 bytes, and after each 16 and the rest. Without them it is a Link.
    fields:
      - {name: length, type: u8, range: 9..255, doc: "The bytes that follow, CRCs not counted."}
      - {name: data, type: bytes, size: 9}
      - {name: crc, type: u16, endian: big, checksum: {algorithm: CRC-16/EN-13757, over: length..data}}
      - {name: blocks, type: Block, size: 18, count: (length - 9) / 16}
      - {name: last, type: Block, size: (length - 9) % 16 + 2, if: (length - 9) % 16 > 0}

  FormatB:
    doc: A radio frame with a CRC at its end, and one more after 126 bytes if it is longer. Without them it is a Link.
    fields:
      - {name: length, type: u8, range: [11..127, 130..255], doc: "The bytes that follow, CRCs counted."}
      - {name: data, type: bytes, size: length - 2 if length < 128 else 125}
      - {name: crc, type: u16, endian: big, checksum: {algorithm: CRC-16/EN-13757, over: length..data}}
      - {name: last, type: Block, size: length - 127, if: length > 127}

  Link:
    doc: A radio frame without CRCs.
    fields:
      - {name: length, type: u8, doc: "As in the frame's format, unless the receiver has corrected it."}
      - {name: control, type: u8, doc: "0x44 and 0x46 are a meter's data."}
      - {name: sender, type: Address}
      - {name: payload, type: bytes, size: rest, doc: Starts with a CI field.}

  WiredLink:
    doc: A long frame of the wired bus, whatever it carries.
    fields:
      - {name: first_start, type: u8, const: 0x68}
      - {name: length, type: u8}
      - {name: length_again, type: u8, equals: length}
      - {name: start, type: u8, const: 0x68}
      - {name: control, type: u8}
      - {name: address, type: u8, doc: The meter's primary address.}
      - {name: payload, type: bytes, size: length - 2, doc: Starts with a CI field.}
      - {name: checksum, type: u8, checksum: {algorithm: sum, over: control..payload}}
      - {name: stop, type: u8, const: 0x16}

  ExtendedLink:
    doc: The extended link layer.
    fields:
      - {name: ci, type: u8, range: 0x8c..0x8f}
      - {name: control, type: u8}
      - {name: access_number, type: u8}
      - {name: receiver, type: Address, if: ci >= 0x8e}
      - {name: session, type: u32, if: ci & 1 == 1, doc: "The top three bits are the encryption: 0 is none, and 1 is AES-CTR."}
      - {name: payload, type: bytes, size: rest, doc: "With a session it is a CheckedPayload, perhaps encrypted. Otherwise it starts with a CI field."}

  CheckedPayload:
    doc: What an extended link with a session carries, once it is decrypted.
    fields:
      - {name: crc, type: u16, checksum: {algorithm: CRC-16/EN-13757, over: payload}}
      - {name: payload, type: bytes, size: rest, doc: Starts with a CI field.}

  Network:
    doc: The network layer that some repeated meters send.
    fields:
      - {name: ci, type: u8, const: 0x81}
      - {name: information, type: u8}
      - {name: payload, type: bytes, size: rest, doc: Starts with a CI field.}

  Authentication:
    doc: The authentication and fragmentation layer.
    fields:
      - {name: ci, type: u8, const: 0x90}
      - {name: length, type: u8}
      - name: header
        size: length
        fields:
          - bits: u16
            fields:
              - {name: fragment, at: 0-7}
              - {name: has_key_information, at: 9}
              - {name: has_mac, at: 10}
              - {name: has_counter, at: 11}
              - {name: has_message_length, at: 12}
              - {name: has_message_control, at: 13}
              - {name: more_fragments, at: 14}
          - {name: message_control, type: u8, if: has_message_control, doc: "Its low four bits are 4 to 7 for AES-CMAC cut to 4, 8, 12 or 16 bytes."}
          - {name: key_information, type: bytes, size: 2, if: has_key_information}
          - {name: counter, type: u32, if: has_counter}
          - {name: mac, type: bytes, size: rest, if: has_mac}
          - {name: message_length, type: bytes, size: 2, if: has_message_length}
      - {name: payload, type: bytes, size: rest, doc: Starts with a CI field.}

  Compact:
    doc: What stands in place of the records in a compact frame.
    fields:
      - {name: signature, type: u16, doc: The CRC-16/EN-13757 of the DIFs and VIFs of the full frame.}
      - {name: records_crc, type: u16, doc: The same CRC of the whole records.}
      - {name: data, type: bytes, size: rest, doc: The records without their DIFs and VIFs.}

# Laid out from the tables, with lengths and CRCs worked out in Python.
vectors:
  - name: format A with a short last block
    source: constructed
    message: FormatA
    hex: 1c44e53621436587010733d3 7a2a000000041387d612002f2f2f2f2f3783 2f2f2f2c56
    value: {length: 28, data: "44e536214365870107", blocks: [{data: "7a2a000000041387d612002f2f2f2f2f"}], last: {data: "2f2f2f"}}
  - name: format A with a full last block
    source: constructed
    message: FormatA
    hex: 1944e536214365870107e60c 7a2a000000041387d612002f2f2f2f2f3783
    value: {length: 25, data: "44e536214365870107", blocks: [{data: "7a2a000000041387d612002f2f2f2f2f"}]}
  - name: format A with a wrong CRC
    source: constructed
    message: FormatA
    hex: 1444e536214365870107d22e7a2a000000041387d61200e0fe
    error: checksum
    field: last.crc
  - name: format B
    source: constructed
    message: FormatB
    hex: 1644e5362143658701077a2a000000041387d612000e86
    value: {length: 22, data: "44e5362143658701077a2a000000041387d61200"}
  - name: format B with two CRCs
    source: constructed
    message: FormatB
    hex: 8344e5362143658701077a2a000000041387d612002f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f90a2 2f2f76c7
    value: {length: 131, data: "44e5362143658701077a2a000000041387d612002f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f2f", last: {data: "2f2f"}}
  - name: a radio frame without CRCs
    source: constructed
    message: Link
    hex: 14 44 e536 21436587 01 07 7a2a000000041387d61200
    value: {length: 20, control: 0x44, sender: {manufacturer: 0x36e5, id: "21436587", version: 1, medium: 7}, payload: "7a2a000000041387d61200"}
  - name: a wired frame
    source: constructed
    message: WiredLink
    hex: 680d0d6808057a2a000000041387d612003716
    value: {control: 8, address: 5, payload: "7a2a000000041387d61200"}
  - name: a short extended link
    source: constructed
    message: ExtendedLink
    hex: 8c 20 2a 78
    value: {ci: 0x8c, control: 0x20, access_number: 42, payload: "78"}
  - name: an extended link with a receiver and a session
    source: constructed
    message: ExtendedLink
    hex: 8f 20 2a e536 78563412 02 31 04030221 aabbcc
    value: {ci: 0x8f, control: 0x20, access_number: 42, receiver: {manufacturer: 0x36e5, id: "78563412", version: 2, medium: 0x31}, session: 0x21020304, payload: "aabbcc"}
  - name: a checked payload
    source: constructed
    message: CheckedPayload
    hex: 0638 78011302
    value: {payload: "78011302"}
  - name: a network layer
    source: constructed
    message: Network
    hex: 81 1d 78
    value: {information: 0x1d, payload: "78"}
  - name: a counter and a MAC
    source: constructed
    message: Authentication
    hex: 90 0f 002c 25 01020300 1112131415161718 78
    value:
      header: {fragment: 0, has_key_information: false, has_mac: true, has_counter: true, has_message_length: false, has_message_control: true, more_fragments: false, message_control: 0x25, counter: 0x030201, mac: "1112131415161718"}
      payload: "78"
  - name: a first fragment with every field
    source: constructed
    message: Authentication
    hex: 90 0f 017e 74 0100 01020300 11121314 2c01 78
    value:
      header: {fragment: 1, has_key_information: true, has_mac: true, has_counter: true, has_message_length: true, has_message_control: true, more_fragments: true, message_control: 0x74, key_information: "0100", counter: 0x030201, mac: "11121314", message_length: "2c01"}
      payload: "78"
  - name: one volume in a compact frame
    source: constructed
    message: Compact
    hex: 60bd 7123 87d61200
    value: {signature: 0xbd60, records_crc: 0x2371, data: "87d61200"}
