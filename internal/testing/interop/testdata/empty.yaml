meterwire: 1
package: empty
doc: Downlinks and structs whose JSON form can be an empty object.
endian: big

structs:
  Marker:
    fields:
      - {name: mark, type: u8, const: 0xaa}
  Link:
    fields:
      - {name: mark, type: u8, const: 0xbb}
      - {name: more, type: bool, fill: true}
      - {name: next, type: Link, terminator: ff, if: more}

messages:
  Restart:
    direction: downlink
    fields:
      - {name: command, type: u8, const: 1}
  Limit:
    direction: downlink
    fields:
      - {name: command, type: u8, const: 2}
      - {name: marker, type: Marker}
      - {name: liters, type: u16, sentinel: 0xffff}
  Marks:
    direction: downlink
    fields:
      - {name: command, type: u8, const: 3}
      - {name: n, type: u8}
      - {name: marks, type: Marker, count: n}
  Chain:
    direction: downlink
    fields:
      - {name: command, type: u8, const: 4}
      - {name: link, type: Link}
