meterwire: 1
package: tables
doc: >-
  ANSI C12.19 standard tables 0, 1, 7, 8 and 52. Table 0 gives the parameters
  that the others depend on.
endian: big if big_endian else little

enums:
  TimeFormat:
    doc: How a meter writes a date and time.
    0: none
    1: bcd
    2: binary
    3: minutes
    4: seconds
  Nameplate:
    doc: What a meter measures.
    0: gas
    1: water
    2: electric
  Selector:
    doc: When a meter reports on a procedure in table 8.
    0: on_completion
    1: on_exception
    2: never
    3: at_once_and_on_completion

params:
  big_endian: {type: bool, doc: Numbers have their most significant byte first.}
  time_format: {enum: TimeFormat, doc: The layout of dates and times.}
  bcd_serial: {type: bool, doc: Serial numbers are BCD digits instead of text.}

structs:
  Format:
    doc: How a meter writes the values in its tables.
    fields:
      - bits: u8
        fields:
          - {name: big_endian, at: 0}
          - {name: char_format, at: 1-3, doc: "1 is ASCII, 2 is Latin-1."}
      - bits: u8
        fields:
          - {name: time_format, at: 0-2, enum: TimeFormat}
          - {name: access_method, at: 3-4, doc: "0 is whole tables only, 1 also parts by offset."}
          - {name: bcd_serial, at: 5}
          - {name: int_format, at: 6-7}
      - {name: non_integer_formats, type: u8}
  ProcedureID:
    doc: Names a procedure.
    fields:
      - bits: u16
        fields:
          - {name: number, at: 0-10}
          - {name: manufacturer, at: 11}
          - {name: selector, at: 12-15, enum: Selector}
  Qualifier:
    doc: What a meter knows about the time that it shows.
    fields:
      - bits: u8
        fields:
          - {name: weekday, at: 0-2, doc: 0 is Sunday.}
          - {name: daylight_saving, at: 3, doc: Daylight saving time is in force.}
          - {name: gmt, go_name: GMT, at: 4, doc: The meter's clock runs on GMT.}
          - {name: zone_applied, at: 5, doc: The time includes the zone's offset.}
          - {name: daylight_saving_applied, at: 6, doc: The time includes the daylight saving offset.}
  BCDTime:
    doc: Time format 1.
    fields:
      - name: calendar
        calendar: {base_year: 2000}
        fields:
          - {name: year, type: bcd, size: 1}
          - {name: month, type: bcd, size: 1}
          - {name: day, type: bcd, size: 1}
          - {name: hour, type: bcd, size: 1}
          - {name: minute, type: bcd, size: 1}
          - {name: second, type: bcd, size: 1}
  BinaryTime:
    doc: Time format 2.
    fields:
      - name: calendar
        calendar: {base_year: 2000}
        fields:
          - {name: year, type: u8}
          - {name: month, type: u8}
          - {name: day, type: u8}
          - {name: hour, type: u8}
          - {name: minute, type: u8}
          - {name: second, type: u8}
  MinutesTime:
    doc: Time format 3.
    fields:
      - {name: minute, type: u32, epoch: unix, scale: 60}
      - {name: second, type: u8, range: 0..59}
  SecondsTime:
    doc: Time format 4.
    fields:
      - {name: time, type: u32, epoch: unix}

messages:
  GeneralConfig:
    doc: Table 0, which says how the other tables are written and which there are.
    fields:
      - {name: format, type: Format}
      - {name: device_class, type: bytes, size: 4}
      - {name: nameplate, type: u8, enum: Nameplate}
      - {name: default_set, type: u8}
      - {name: max_procedure_params, type: u8, unit: bytes}
      - {name: max_procedure_response, type: u8, unit: bytes}
      - {name: version, type: u8}
      - {name: revision, type: u8}
      - {name: standard_tables_size, type: u8}
      - {name: manufacturer_tables_size, type: u8}
      - {name: standard_procedures_size, type: u8}
      - {name: manufacturer_procedures_size, type: u8}
      - {name: manufacturer_status_size, type: u8}
      - {name: pending, type: u8}
      - {name: standard_tables, type: bytes, size: standard_tables_size, doc: "A set: bit 0 of the first byte is number 0."}
      - {name: manufacturer_tables, type: bytes, size: manufacturer_tables_size}
      - {name: standard_procedures, type: bytes, size: standard_procedures_size}
      - {name: manufacturer_procedures, type: bytes, size: manufacturer_procedures_size}
      - {name: writable_standard_tables, type: bytes, size: standard_tables_size}
      - {name: writable_manufacturer_tables, type: bytes, size: manufacturer_tables_size}
  ConfigStart:
    doc: Table 0, or its start, read only for its format.
    fields:
      - {name: format, type: Format}
      - {name: remainder, type: bytes, size: rest}
  ManufacturerID:
    doc: Table 1, which names the meter.
    fields:
      - {name: manufacturer, type: text, size: 4, pad: space}
      - {name: model, type: text, size: 8, pad: space}
      - {name: hardware_version, type: u8}
      - {name: hardware_revision, type: u8}
      - {name: firmware_version, type: u8}
      - {name: firmware_revision, type: u8}
      - {name: serial, type: text, size: 16, pad: space, if: not bcd_serial}
      - {name: serial_digits, type: bytes, size: 8, if: bcd_serial, doc: "Sixteen BCD digits, which read as the number in hex."}
  ProcedureRequest:
    doc: Table 7. Writing it starts a procedure.
    fields:
      - {name: procedure, type: ProcedureID}
      - {name: sequence, type: u8, doc: Comes back in table 8.}
      - {name: parameters, type: bytes, size: rest}
  ProcedureResponse:
    doc: Table 8, which reports on the last procedure.
    fields:
      - {name: procedure, type: ProcedureID}
      - {name: sequence, type: u8}
      - {name: result, type: u8, doc: "0 is done, 1 is not finished yet, and any other is a failure."}
      - {name: data, type: bytes, size: rest}
  Timestamp:
    doc: A date and time in the meter's format. It has no time zone.
    fields:
      - name: value
        switch: time_format
        cases:
          bcd: BCDTime
          binary: BinaryTime
          minutes: MinutesTime
          seconds: SecondsTime
  Clock:
    doc: Table 52, the meter's time.
    fields:
      - {name: now, type: Timestamp}
      - {name: qualifier, type: Qualifier}
  SetClock:
    doc: The parameters of standard procedure 10. The layout is assumed.
    fields:
      - bits: u8
        fields:
          - {name: apply_time, at: 0}
          - {name: apply_date, at: 1}
          - {name: apply_qualifier, at: 2}
      - {name: to, type: Timestamp}
      - {name: qualifier, type: Qualifier}

vectors:
  - name: table 0
    source: constructed
    message: GeneralConfig
    hex: 03 2b 9a 41434d45 02 00 20 10 02 01 02 01 02 00 03 04 a301 02 0004 a000 02
    value:
      format: {big_endian: true, char_format: 1, time_format: minutes, access_method: 1, bcd_serial: true, int_format: 0, non_integer_formats: 154}
      device_class: "41434d45"
      nameplate: electric
      default_set: 0
      max_procedure_params: 32
      max_procedure_response: 16
      version: 2
      revision: 1
      manufacturer_status_size: 3
      pending: 4
      standard_tables: a301
      manufacturer_tables: "02"
      standard_procedures: "0004"
      manufacturer_procedures: ""
      writable_standard_tables: a000
      writable_manufacturer_tables: "02"
  - name: table 0 without its last set
    source: constructed
    message: GeneralConfig
    hex: 03 2b 9a 41434d45 02 00 20 10 02 01 02 01 02 00 03 04 a301 02 0004 a000
    error: short
    field: writable_manufacturer_tables
  - name: start of table 0
    source: constructed
    message: ConfigStart
    hex: 04 42 00 4143
    value:
      format: {big_endian: false, char_format: 2, time_format: binary, access_method: 0, bcd_serial: false, int_format: 1, non_integer_formats: 0}
      remainder: "4143"
  - name: table 1
    source: constructed
    message: ManufacturerID
    hex: 41434d45 4531303020202020 01 02 03 04 534e2d30303432202020202020202020
    value: {manufacturer: ACME, model: E100, hardware_version: 1, hardware_revision: 2, firmware_version: 3, firmware_revision: 4, serial: SN-0042}
  - name: table 1 with a BCD serial number
    source: constructed
    message: ManufacturerID
    params: {bcd_serial: true}
    hex: 41434d45 4531303020202020 01 02 03 04 0000000012345678
    value: {manufacturer: ACME, model: E100, hardware_version: 1, hardware_revision: 2, firmware_version: 3, firmware_revision: 4, serial_digits: "0000000012345678"}
  - name: table 7, little-endian
    source: constructed
    message: ProcedureRequest
    hex: 0a00 2a 0104
    value: {procedure: {number: 10, manufacturer: false, selector: on_completion}, sequence: 42, parameters: "0104"}
  - name: table 7, big-endian
    source: constructed
    message: ProcedureRequest
    params: {big_endian: true}
    hex: 392c ff
    value: {procedure: {number: 300, manufacturer: true, selector: at_once_and_on_completion}, sequence: 255, parameters: ""}
  - name: table 8
    source: constructed
    message: ProcedureResponse
    hex: 0a00 2a 02 beef
    value: {procedure: {number: 10, manufacturer: false, selector: on_completion}, sequence: 42, result: 2, data: beef}
  - {name: table 8 without a result, source: constructed, message: ProcedureResponse, hex: 0a00 2a, error: short, field: result}
  - name: BCD time
    source: constructed
    message: Timestamp
    params: {time_format: bcd}
    hex: 24 02 29 13 45 58
    value: {value: {case: BCDTime, calendar: "2024-02-29T13:45:58Z"}}
  - name: BCD time with a digit over 9
    source: constructed
    message: Timestamp
    params: {time_format: bcd}
    hex: 24 0a 29 13 45 58
    error: range
  - name: minutes, little-endian
    source: constructed
    message: Timestamp
    params: {time_format: minutes}
    hex: "f9acb2013a"
    value: {value: {case: MinutesTime, minute: "2024-02-29T13:45:00Z", second: 58}}
  - name: minutes, big-endian
    source: constructed
    message: Timestamp
    params: {time_format: minutes, big_endian: true}
    hex: "01b2acf93a"
    value: {value: {case: MinutesTime, minute: "2024-02-29T13:45:00Z", second: 58}}
  - name: seconds, little-endian
    source: constructed
    message: Timestamp
    params: {time_format: seconds}
    hex: "968ae065"
    value: {value: {case: SecondsTime, time: "2024-02-29T13:45:58Z"}}
  - {name: a meter without a clock, source: constructed, message: Timestamp, hex: "968ae065", error: unknown}
  - name: table 52
    source: constructed
    message: Clock
    params: {time_format: binary}
    hex: 18021d0d2d3a 34
    value:
      now: {value: {case: BinaryTime, calendar: "2024-02-29T13:45:58Z"}}
      qualifier: {weekday: 4, daylight_saving: false, gmt: true, zone_applied: true, daylight_saving_applied: false}
  - name: set date and time
    source: constructed
    message: SetClock
    params: {time_format: seconds, big_endian: true}
    hex: 03 65e08a96 4c
    value:
      apply_time: true
      apply_date: true
      apply_qualifier: false
      to: {value: {case: SecondsTime, time: "2024-02-29T13:45:58Z"}}
      qualifier: {weekday: 4, daylight_saving: true, gmt: false, zone_applied: false, daylight_saving_applied: true}
