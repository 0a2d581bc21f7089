meterwire: 1
package: features
prefix: Large
endian: big

structs:
  Octet:
    fields: [{name: a, type: u8, range: 0..200}, {name: b, type: u8}, {name: c, type: u8}, {name: d, type: u8, count: 5}]
  Block:
    doc: Too large to be written out where it is used.
    fields:
      - {name: a, type: Octet}
      - {name: b, type: Octet}
      - {name: c, type: Octet}
      - {name: d, type: Octet}
      - {name: e, type: Octet}
      - {name: f, type: Octet}
      - {name: g, type: Octet}
      - {name: h, type: Octet}
      - {name: i, type: Octet}

messages:
  Blocks:
    fields:
      - {name: mark, type: u8}
      - {name: block, type: Block}
      - {name: more, type: Block, total_size: rest}
  Sparse:
    fields:
      - name: odd
        type: u8
        sentinel: 0
        range: [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41, 43, 45, 47, 49, 51, 53, 55, 57, 59, 61, 63, 65]
  Words:
    fields:
      - {name: n, type: u8}
      - {name: data, type: bytes, size: 2 * (n - 1)}
      - {name: k, type: u8}
      - {name: items, type: u8, count: 2 * k + 1}

vectors:
  - name: a struct that is called
    source: constructed
    message: Blocks
    hex: |
      ee
      00 01 02 03 04 05 06 07
      08 09 0a 0b 0c 0d 0e 0f
      10 11 12 13 14 15 16 17
      18 19 1a 1b 1c 1d 1e 1f
      20 21 22 23 24 25 26 27
      28 29 2a 2b 2c 2d 2e 2f
      30 31 32 33 34 35 36 37
      38 39 3a 3b 3c 3d 3e 3f
      40 41 42 43 44 45 46 47
    value:
      mark: 238
      more: []
      block:
        a: {a: 0, b: 1, c: 2, d: [3, 4, 5, 6, 7]}
        b: {a: 8, b: 9, c: 10, d: [11, 12, 13, 14, 15]}
        c: {a: 16, b: 17, c: 18, d: [19, 20, 21, 22, 23]}
        d: {a: 24, b: 25, c: 26, d: [27, 28, 29, 30, 31]}
        e: {a: 32, b: 33, c: 34, d: [35, 36, 37, 38, 39]}
        f: {a: 40, b: 41, c: 42, d: [43, 44, 45, 46, 47]}
        g: {a: 48, b: 49, c: 50, d: [51, 52, 53, 54, 55]}
        h: {a: 56, b: 57, c: 58, d: [59, 60, 61, 62, 63]}
        i: {a: 64, b: 65, c: 66, d: [67, 68, 69, 70, 71]}
  - name: a fault in a struct that is called
    source: constructed
    message: Blocks
    hex: |
      00
      000000000000000000000000000000000000000000000000
      000000000000000000000000000000000000000000000000
      000000000000000000000000000000000000000000000000
      000000000000000000000000000000000000000000000000
      000000000000000000000000000000000000000000000000
      0000000000000000 0000000000000000 ff00000000000000
    error: range
    field: more[0].i.a

  - {name: the first of many ranges, source: constructed, message: Sparse, hex: "01", value: {odd: 1}}
  - {name: the last of many ranges, source: constructed, message: Sparse, hex: "41", value: {odd: 65}}
  - {name: the sentinel beside many ranges, source: constructed, message: Sparse, hex: "00", value: {odd: null}}
  - {name: between many ranges, source: constructed, message: Sparse, hex: "40", error: range}
  - {name: beyond many ranges, source: constructed, message: Sparse, hex: "43", error: range}

  # 4 bytes are 2 * (3 - 1), and 5 items are 2 * 2 + 1.
  - {name: lengths that are solved for, source: constructed, message: Words, hex: 03 a1a2a3a4 02 0102030405, value: {data: a1a2a3a4, items: [1, 2, 3, 4, 5]}}
  - {name: the least lengths, source: constructed, message: Words, hex: 01 00 09, value: {data: "", items: [9]}}
  - {name: a size below zero, source: constructed, message: Words, hex: 00 00 09, error: range, field: data}
  - {name: a size with no whole solution, source: constructed, message: Words, value: {data: a1a2a3, items: [9]}, error: range, field: data}
  - {name: a count with no solution, source: constructed, message: Words, value: {data: "", items: []}, error: range, field: items}
