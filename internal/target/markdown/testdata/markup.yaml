meterwire: 1
package: markup
doc: |
  # Not a heading, <script>no script</script>, [no link](x), ![no image](x), &amp; no $math$

  1. Not a list

  ---

  > ```no fence``` and *no* _emphasis_ in snake_case ~~either~~ \
enums:
  Enums: {0: a}
messages:
  Messages:
    doc: "+ a\e[31m\u202eb"
    fields:
      - {name: a, type: u8, enum: Enums, unit: "m|s", doc: "two | cells\nand `lines`"}
      - {name: b, type: text, size: rest}
vectors:
  - {name: "**bold** <b>", source: "a|b", message: Messages, hex: 00 0a606060, value: {a: a, b: "\n```"}}
  - {name: "a | b", source: constructed, message: Messages, value: {a: 256, b: "`|<b>"}, error: range}
