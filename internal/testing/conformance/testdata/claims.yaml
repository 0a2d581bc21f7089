meterwire: 1
package: claims
doc: Every way to claim a count or a size. Each message starts with its claim, and zero bytes fill it.
endian: big
structs:
  Pair: {fields: [{name: a, type: u8}, {name: b, type: u8}]}
  Label: {fields: [{name: n, type: u8}, {name: text, type: text, size: n}]}
  Rest: {fields: [{name: data, type: bytes, size: rest}]}
  Choice: {fields: [{name: kind, type: u8}, {name: v, switch: kind, cases: {0: Label, 1: Pair}}]}
messages:
  Bytes: {fields: [{name: n, type: u32}, {name: v, type: bytes, size: n}]}
  Text: {fields: [{name: n, type: u32}, {name: v, type: text, size: n}]}
  Foreign: {fields: [{name: n, type: u32}, {name: v, external: Blob, size: n}]}
  Part: {fields: [{name: n, type: u32}, {name: v, type: Rest, size: n}]}
  Numbers: {fields: [{name: n, type: u32}, {name: v, type: u64, count: n / 8}]}
  Pairs: {fields: [{name: n, type: u32}, {name: v, type: Pair, count: n / 2}]}
  Labels: {fields: [{name: n, type: u32}, {name: v, type: Label, count: n}]}
  Choices: {fields: [{name: n, type: u32}, {name: v, type: Choice, count: n / 2}]}
  Flags: {fields: [{name: n, type: u32}, {packed: msb_first, fields: [{name: v, width: 1, count: n * 8}]}]}
  FilledPairs: {fields: [{name: n, type: u32}, {name: v, type: Pair, total_size: n}]}
  FilledLabels: {fields: [{name: n, type: u32}, {name: v, type: Label, total_size: n}]}
