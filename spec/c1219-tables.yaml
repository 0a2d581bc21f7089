meterwire: 1
package: tables
doc: >-
  ANSI C12.19 standard tables for a meter's identity, status, procedures, clock,
  registers and load profile. Tables 0, 11, 21, 61 and 62 give the parameters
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
  NumberFormat:
    doc: >-
      How a meter writes a measured value. Up to 15 these are the codes of table 0.
      The others occur only in a load profile. No public source describes the BCD formats.
    0: float64
    1: float32
    2: text12
    3: text6
    4: fixed32
    5: bcd6
    6: bcd4
    7: int24
    8: int32
    9: int40
    10: int48
    11: int64
    12: bcd8
    13: text21
    14: undefined14
    15: undefined15
    16: uint8
    17: uint16
    18: uint32
    19: int8
    20: int16
  SignFormat:
    doc: How a meter writes a negative integer.
    0: twos_complement
    1: ones_complement
    2: sign_magnitude
    3: undefined
  Measure:
    doc: What a source measures. The standard has more codes than these.
    0: active_power
    1: reactive_power
    2: apparent_power
    8: voltage
    12: current
    24: power_factor
    33: frequency
  TimeBase:
    doc: How a source's value relates to time. A dial reading of watts is in watt-hours.
    0: dial
    1: instantaneous
    2: per_cycle
    3: subinterval_demand
    4: block_demand
    5: since_event
    6: thermal_demand
    7: count
  Phase:
    doc: Between which conductors a source measures.
    0: all
    1: a_b
    2: b_c
    3: c_a
    4: neutral
    5: a
    6: b
    7: c
  IntervalFormat:
    doc: How a load profile writes the value of an interval.
    1: uint8
    2: uint16
    4: uint32
    8: int8
    16: int16
    32: int32
    64: number_format1
    128: number_format2
  IntervalStatus:
    doc: What a meter knows about one channel's value in an interval.
    0: good
    1: overflow
    2: partial
    3: long
    4: skipped
    5: test
    6: reconfigured
    7: stopped

tables:
  PowerOfTen: {0: 0, 1: 2, 2: 3, 3: 6, 4: 9, 5: -2, 6: -3, 7: -6}

params:
  big_endian: {type: bool, doc: Numbers have their most significant byte first.}
  time_format: {enum: TimeFormat, doc: The layout of dates and times.}
  bcd_serial: {type: bool, doc: Serial numbers are BCD digits instead of text.}
  sign_format: {enum: SignFormat, doc: "From table 0: the form of negative integers."}
  number_format1: {enum: NumberFormat, doc: "From table 0: the first non-integer format, which totals have."}
  number_format2: {enum: NumberFormat, doc: "From table 0: the second non-integer format, which demands have."}
  manufacturer_status_size: {type: u8, doc: "From table 0: the bytes of the manufacturer's flags in table 3."}
  profile_sets: {type: u8, range: 0..15, doc: "From table 0: bits 0 to 3 say which of the tables 64 to 67 exist."}
  unit_count: {type: u8, doc: "From table 11: the entries of table 12."}
  source_count: {type: u8, doc: "From table 11: the entries of table 16."}
  has_reset_count: {type: bool, doc: "From table 21: table 23 counts the demand resets."}
  has_demand_times: {type: bool, doc: "From table 21: each demand has its time."}
  has_cumulative_demand: {type: bool, doc: "From table 21: each demand has a cumulative value."}
  has_continuous_demand: {type: bool, doc: "From table 21: each demand has a continuous cumulative value."}
  has_time_remaining: {type: bool, doc: "From table 21: each present demand has the time that is left of its interval."}
  summation_count: {type: u8, doc: "From table 21: the summations in a block of table 23."}
  demand_count: {type: u8, doc: "From table 21: the demands in a block of table 23."}
  coincident_count: {type: u8, doc: "From table 21: the coincident values in a block of table 23."}
  occurrence_count: {type: u8, doc: "From table 21: how many extremes each demand keeps."}
  tier_count: {type: u8, range: 0..63, doc: "From table 21: the tiers of table 23."}
  present_demand_count: {type: u8, doc: "From table 21: the demands of table 28."}
  present_value_count: {type: u8, doc: "From table 21: the other values of table 28."}
  scaled_sets: {type: u8, range: 0..15, doc: "From table 61: bits 0 to 3 say which sets have scalars and divisors."}
  set1_channels: {type: u8, doc: "From table 61: the channels of set 1."}
  set2_channels: {type: u8, doc: "From table 61: the channels of set 2."}
  set3_channels: {type: u8, doc: "From table 61: the channels of set 3."}
  set4_channels: {type: u8, doc: "From table 61: the channels of set 4."}
  has_end_readings: {type: bool, doc: "From table 61: a block has each channel's reading at its end."}
  has_end_pulses: {type: bool, doc: "From table 61: a block has each channel's pulses at its end."}
  has_simple_status: {type: bool, doc: "From table 61: a block says which of its intervals were recorded."}
  has_extended_status: {type: bool, doc: "From table 61: each interval has a status for each channel."}
  block_count: {type: u16, doc: "From table 61: the blocks of the set at hand."}
  interval_count: {type: u16, range: 1..65535, doc: "From table 61: the intervals in a block of that set."}
  channel_count: {type: u8, range: 1..255, doc: "From table 61: the channels of that set."}
  interval_format: {enum: NumberFormat, doc: "From table 62: the format of that set's values."}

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
      - {name: ni_format1, go_name: NIFormat1, value: non_integer_formats & 15, doc: The NumberFormat of totals and present values.}
      - {name: ni_format2, go_name: NIFormat2, value: floor(non_integer_formats / 16), doc: The NumberFormat of demands.}
      - {name: source_model, value: floor(reserved_bits / 16) & 7, doc: 0 means that a source is an index into table 16.}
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
  ShortBCDTime:
    doc: Time format 1 without seconds.
    fields:
      - name: calendar
        calendar: {base_year: 2000}
        fields:
          - {name: year, type: bcd, size: 1}
          - {name: month, type: bcd, size: 1}
          - {name: day, type: bcd, size: 1}
          - {name: hour, type: bcd, size: 1}
          - {name: minute, type: bcd, size: 1}
  ShortBinaryTime:
    doc: Time format 2 without seconds.
    fields:
      - name: calendar
        calendar: {base_year: 2000}
        fields:
          - {name: year, type: u8}
          - {name: month, type: u8}
          - {name: day, type: u8}
          - {name: hour, type: u8}
          - {name: minute, type: u8}
  ShortMinutesTime:
    doc: Time format 3 without seconds.
    fields:
      - {name: time, type: u32, epoch: unix, scale: 60}
  ShortTime:
    doc: The time of a demand or of a block, on the meter's clock. It has no time zone.
    fields:
      - name: stored
        switch: time_format
        cases: {bcd: ShortBCDTime, binary: ShortBinaryTime, minutes: ShortMinutesTime, seconds: SecondsTime}
      - name: time
        value: >-
          stored.ShortBCDTime.calendar otherwise stored.ShortBinaryTime.calendar otherwise
          stored.ShortMinutesTime.time otherwise stored.SecondsTime.time
  TimeOfDay:
    doc: A time without a date. Only its binary form is known.
    fields:
      - name: stored
        switch: time_format
        cases:
          binary: {name: BinaryTimeOfDay, fields: [{name: hour, type: u8}, {name: minute, type: u8}, {name: second, type: u8}]}
  Number:
    doc: A measured value as the meter stores it, and what that is worth. Minus zero is stored as null and worth 0.
    params:
      format: {enum: NumberFormat}
    fields:
      - name: stored
        switch: [format, sign_format]
        cases:
          float64 _: {name: Float64, fields: [{name: number, type: f64}]}
          float32 _: {name: Float32, fields: [{name: number, type: f32}]}
          text6 _: {name: Text6, fields: [{name: text, type: text, size: 6}]}
          text12 _: {name: Text12, fields: [{name: text, type: text, size: 12}]}
          text21 _: {name: Text21, fields: [{name: text, type: text, size: 21}]}
          uint8 _: {name: Uint8, fields: [{name: number, type: u8}]}
          uint16 _: {name: Uint16, fields: [{name: number, type: u16}]}
          uint32 _: {name: Uint32, fields: [{name: number, type: u32}]}
          int8 twos_complement: {name: Int8, fields: [{name: number, type: i8}]}
          int8 ones_complement:
            name: Int8OnesComplement
            fields: [{name: number, type: ones_complement, size: 1, sentinel: 0xff}, {name: value, value: number otherwise 0, hidden: true}]
          int8 sign_magnitude:
            name: Int8SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 1, sentinel: 0x80}, {name: value, value: number otherwise 0, hidden: true}]
          int16 twos_complement: {name: Int16, fields: [{name: number, type: i16}]}
          int16 ones_complement:
            name: Int16OnesComplement
            fields: [{name: number, type: ones_complement, size: 2, sentinel: 0xffff}, {name: value, value: number otherwise 0, hidden: true}]
          int16 sign_magnitude:
            name: Int16SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 2, sentinel: 0x8000}, {name: value, value: number otherwise 0, hidden: true}]
          int24 twos_complement: {name: Int24, fields: [{name: number, type: i24}]}
          int24 ones_complement:
            name: Int24OnesComplement
            fields: [{name: number, type: ones_complement, size: 3, sentinel: 0xffffff}, {name: value, value: number otherwise 0, hidden: true}]
          int24 sign_magnitude:
            name: Int24SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 3, sentinel: 0x800000}, {name: value, value: number otherwise 0, hidden: true}]
          int32 twos_complement: {name: Int32, fields: [{name: number, type: i32}]}
          int32 ones_complement:
            name: Int32OnesComplement
            fields: [{name: number, type: ones_complement, size: 4, sentinel: 0xffffffff}, {name: value, value: number otherwise 0, hidden: true}]
          int32 sign_magnitude:
            name: Int32SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 4, sentinel: 0x80000000}, {name: value, value: number otherwise 0, hidden: true}]
          int40 twos_complement: {name: Int40, fields: [{name: number, type: i40}]}
          int40 ones_complement:
            name: Int40OnesComplement
            fields: [{name: number, type: ones_complement, size: 5, sentinel: 0xffffffffff}, {name: value, value: number otherwise 0, hidden: true}]
          int40 sign_magnitude:
            name: Int40SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 5, sentinel: 0x8000000000}, {name: value, value: number otherwise 0, hidden: true}]
          int48 twos_complement: {name: Int48, fields: [{name: number, type: i48}]}
          int48 ones_complement:
            name: Int48OnesComplement
            fields: [{name: number, type: ones_complement, size: 6, sentinel: 0xffffffffffff}, {name: value, value: number otherwise 0, hidden: true}]
          int48 sign_magnitude:
            name: Int48SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 6, sentinel: 0x800000000000}, {name: value, value: number otherwise 0, hidden: true}]
          int64 twos_complement: {name: Int64, fields: [{name: number, type: i64}]}
          int64 ones_complement:
            name: Int64OnesComplement
            fields: [{name: number, type: ones_complement, size: 8, sentinel: 0xffffffffffffffff}, {name: value, value: number otherwise 0, hidden: true}]
          int64 sign_magnitude:
            name: Int64SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 8, sentinel: 0x8000000000000000}, {name: value, value: number otherwise 0, hidden: true}]
          fixed32 twos_complement: {name: Fixed32, fields: [{name: number, type: i32, scale: 0.0001}]}
          fixed32 ones_complement:
            name: Fixed32OnesComplement
            fields: [{name: number, type: ones_complement, size: 4, scale: 0.0001, sentinel: 0xffffffff}, {name: value, value: number otherwise 0, hidden: true}]
          fixed32 sign_magnitude:
            name: Fixed32SignMagnitude
            fields: [{name: number, type: sign_magnitude, size: 4, scale: 0.0001, sentinel: 0x80000000}, {name: value, value: number otherwise 0, hidden: true}]
      - name: value
        value: >-
          stored.Float64.number otherwise stored.Float32.number otherwise number(stored.Text6.text) otherwise
          number(stored.Text12.text) otherwise number(stored.Text21.text) otherwise stored.Uint8.number otherwise
          stored.Uint16.number otherwise stored.Uint32.number otherwise stored.Int8.number otherwise
          stored.Int8OnesComplement.value otherwise stored.Int8SignMagnitude.value otherwise stored.Int16.number otherwise
          stored.Int16OnesComplement.value otherwise stored.Int16SignMagnitude.value otherwise stored.Int24.number otherwise
          stored.Int24OnesComplement.value otherwise stored.Int24SignMagnitude.value otherwise stored.Int32.number otherwise
          stored.Int32OnesComplement.value otherwise stored.Int32SignMagnitude.value otherwise stored.Int40.number otherwise
          stored.Int40OnesComplement.value otherwise stored.Int40SignMagnitude.value otherwise stored.Int48.number otherwise
          stored.Int48OnesComplement.value otherwise stored.Int48SignMagnitude.value otherwise stored.Int64.number otherwise
          stored.Int64OnesComplement.value otherwise stored.Int64SignMagnitude.value otherwise
          stored.Fixed32.number otherwise stored.Fixed32OnesComplement.value otherwise
          stored.Fixed32SignMagnitude.value
  Unit:
    doc: An entry of table 12, which says what a source measures.
    fields:
      - bits: u32
        fields:
          - {name: measure, at: 0-7, enum: Measure}
          - {name: time_base, at: 8-10, enum: TimeBase}
          - {name: multiplier_code, at: 11-13}
          - {name: quadrant1, at: 14, doc: Quadrants 1 and 4 are delivered watts.}
          - {name: quadrant2, at: 15}
          - {name: quadrant3, at: 16}
          - {name: quadrant4, at: 17}
          - {name: net, at: 18, doc: What flows back is subtracted and not added.}
          - {name: phase, at: 19-21, enum: Phase}
          - {name: harmonic, at: 22}
          - {name: resource, at: 23-27, doc: 0 is taken for electricity.}
          - {name: nonstandard, at: 31}
      - {name: exponent, value: "PowerOfTen[multiplier_code]", doc: A value is in the unit times ten to this power.}
  SourceLink:
    doc: An entry of table 16. A source's place in another table is the number of earlier sources that have an entry there.
    fields:
      - bits: u8
        fields:
          - {name: has_unit, at: 0, doc: It has an entry in table 12.}
          - {name: has_demand_control, at: 1, doc: It has an entry in table 13.}
          - {name: has_data_control, at: 2, doc: It has an entry in table 14.}
          - {name: has_constants, at: 3, doc: It has an entry in table 15.}
          - {name: engineering_units, at: 4, doc: Its values are not pulses.}
          - {name: constants_pending, at: 5, doc: The constants of table 15 are still to be applied.}
  Demand:
    doc: The highest or lowest values of a source since the last demand reset.
    fields:
      - {name: times, type: ShortTime, count: occurrence_count if has_demand_times and time_format != none else 0}
      - {name: cumulative, type: Number, args: {format: number_format1}, if: has_cumulative_demand}
      - {name: continuous, type: Number, args: {format: number_format1}, if: has_continuous_demand}
      - {name: values, type: Number, args: {format: number_format2}, count: occurrence_count}
  Coincident:
    doc: What a source showed at each time of a demand.
    fields:
      - {name: values, type: Number, args: {format: number_format2}, count: occurrence_count}
  RegisterBlock:
    doc: The registers of one tier, or of all together.
    fields:
      - {name: summations, type: Number, args: {format: number_format1}, count: summation_count}
      - {name: demands, type: Demand, count: demand_count}
      - {name: coincidents, type: Coincident, count: coincident_count}
  PresentDemand:
    doc: A demand in the interval that is under way.
    fields:
      - {name: time_remaining, type: TimeOfDay, if: has_time_remaining and time_format != none}
      - {name: demand, type: Number, args: {format: number_format2}}
  ProfileSetCounts:
    doc: The size of one set of a load profile.
    fields:
      - {name: blocks, type: u16}
      - {name: intervals, type: u16, doc: In each block.}
      - {name: channels, type: u8}
      - {name: interval_minutes, type: u8, unit: min}
  ProfileChannel:
    doc: What one channel of a load profile records.
    fields:
      - bits: u8
        fields:
          - {name: has_end_reading, at: 0}
      - {name: source, type: u8}
      - {name: end_reading_source, type: u8}
  ProfileSetControl:
    doc: What one set of a load profile records.
    params:
      width: {type: u8}
      scaled: {type: bool}
    fields:
      - {name: channels, type: ProfileChannel, count: width}
      - {name: format, type: u8, enum: IntervalFormat}
      - {name: scalars, type: u16, count: width if scaled else 0, doc: The meter multiplied each value by these before it stored it.}
      - {name: divisors, type: u16, count: width if scaled else 0, doc: And it divided by these.}
  ProfileSetStatus:
    doc: How far one set of a load profile is filled.
    fields:
      - bits: u8
        fields:
          - {name: newest_block_first, at: 0}
          - {name: overflow, at: 1}
          - {name: circular, at: 2}
          - {name: overflow_inhibited, at: 3}
          - {name: newest_interval_first, at: 4}
          - {name: recording, at: 5}
          - {name: test_mode, at: 6}
      - {name: valid_blocks, type: u16}
      - {name: newest_block, type: u16, doc: Its index.}
      - {name: newest_sequence, type: u32, doc: The sequence number of the newest block.}
      - {name: unread_blocks, type: u16}
      - {name: valid_intervals, type: u16, doc: In the newest block.}
  BlockEnd:
    doc: What a channel showed at the end of a block.
    fields:
      - {name: reading, type: Number, args: {format: number_format1}, if: has_end_readings}
      - {name: pulses, type: u32, if: has_end_pulses}
  ExtendedStatus:
    doc: Four bits about an interval, and four about each of its channels.
    fields:
      - bits: u8
        fields:
          - {name: first, at: 0-3, enum: IntervalStatus, doc: The status of the first channel.}
          - {name: daylight_saving, at: 4}
          - {name: power_failure, at: 5}
          - {name: clock_set_forward, at: 6}
          - {name: clock_set_back, at: 7}
      - packed: msb_first
        fields:
          - {name: others, width: 4, enum: IntervalStatus, count: channel_count / 2 * 2, doc: That of each other channel. An even number of channels leaves one over.}
  Interval:
    doc: One interval of a load profile.
    fields:
      - {name: status, type: ExtendedStatus, if: has_extended_status}
      - {name: values, type: Number, args: {format: interval_format}, count: channel_count}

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
  ModeStatus:
    doc: Table 3, the meter's mode and alarms.
    fields:
      - bits: u8
        fields:
          - {name: metering, at: 0}
          - {name: test_mode, at: 1}
          - {name: meter_shop_mode, at: 2}
          - {name: factory_mode, at: 3}
      - bits: u16
        fields:
          - {name: unprogrammed, at: 0}
          - {name: configuration_error, at: 1}
          - {name: self_check_error, at: 2}
          - {name: ram_failure, at: 3, go_name: RAMFailure}
          - {name: rom_failure, at: 4, go_name: ROMFailure}
          - {name: memory_failure, at: 5, doc: Of the non-volatile memory.}
          - {name: clock_error, at: 6}
          - {name: measurement_error, at: 7}
          - {name: low_battery, at: 8}
          - {name: low_potential, at: 9}
          - {name: demand_overload, at: 10}
          - {name: power_failure, at: 11}
          - {name: tamper, at: 12}
          - {name: reverse_rotation, at: 13}
      - {name: spare, type: reserved, size: 1}
      - {name: manufacturer_status, type: bytes, size: manufacturer_status_size}
    readings:
      - {quantity: low_battery, value: low_battery}
      - {quantity: tamper, value: tamper}
      - {quantity: backflow, value: reverse_rotation}
      - {quantity: meter_error, channel: unprogrammed, value: unprogrammed}
      - {quantity: meter_error, channel: configuration_error, value: configuration_error}
      - {quantity: meter_error, channel: self_check_error, value: self_check_error}
      - {quantity: meter_error, channel: ram_failure, value: ram_failure}
      - {quantity: meter_error, channel: rom_failure, value: rom_failure}
      - {quantity: meter_error, channel: memory_failure, value: memory_failure}
      - {quantity: meter_error, channel: clock_error, value: clock_error}
      - {quantity: meter_error, channel: measurement_error, value: measurement_error}
      - {quantity: meter_error, channel: low_potential, value: low_potential}
      - {quantity: meter_error, channel: demand_overload, value: demand_overload}
      - {quantity: meter_error, channel: power_failure, value: power_failure}
      - {quantity: meter_error, channel: test_mode, value: test_mode}
  DeviceID:
    doc: Table 5, the name that its owner gave the meter.
    fields:
      - {name: id, type: text, size: 20, pad: space, if: not bcd_serial}
      - {name: id_digits, type: bytes, size: 10, if: bcd_serial, doc: "Twenty BCD digits, which read as the number in hex."}
  SourceCounts:
    doc: Table 11, the sizes of tables 12 to 16. Table 10 gives the meter's limits in the same layout.
    fields:
      - bits: u8
        fields:
          - {name: power_fail_exclusion, at: 0}
          - {name: reset_exclusion, at: 1}
          - {name: block_demand, at: 2}
          - {name: sliding_demand, at: 3}
          - {name: thermal_demand, at: 4}
          - {name: ratio_set1, at: 5}
          - {name: ratio_set2, at: 6}
          - {name: conversion_method, at: 7}
      - {name: units, type: u8}
      - {name: demand_controls, type: u8}
      - {name: data_control_size, type: u8}
      - {name: data_controls, type: u8}
      - {name: constants, type: u8}
      - {name: constants_kind, type: u8, doc: "0 and 1 are for gas, 2 for electricity."}
      - {name: sources, type: u8}
  Units:
    doc: Table 12, the units of the sources that have one.
    fields:
      - {name: units, type: Unit, count: unit_count}
  SourceLinks:
    doc: Table 16, which says in which other tables each source has an entry.
    fields:
      - {name: sources, type: SourceLink, count: source_count}
  RegisterCounts:
    doc: Table 21, the sizes of tables 22 to 28. Table 20 gives the meter's limits in the same layout.
    fields:
      - bits: u8
        fields:
          - {name: season, at: 0}
          - {name: demand_times, at: 1}
          - {name: reset_count, at: 2}
          - {name: reset_lock, at: 3}
          - {name: cumulative_demand, at: 4}
          - {name: continuous_demand, at: 5}
          - {name: time_remaining, at: 6}
      - bits: u8
        fields:
          - {name: self_read_overflow_inhibited, at: 0}
          - {name: self_read_sequence, at: 1}
          - {name: daily_self_read, at: 2}
          - {name: weekly_self_read, at: 3}
          - {name: self_read_reset, at: 4-5, doc: Ties self-reads to demand resets.}
      - {name: self_reads, type: u8}
      - {name: summations, type: u8}
      - {name: demands, type: u8}
      - {name: coincidents, type: u8}
      - {name: occurrences, type: u8}
      - {name: tiers, type: u8}
      - {name: present_demands, type: u8}
      - {name: present_values, type: u8}
  RegisterSelection:
    doc: Table 22, the source of each register in table 23.
    fields:
      - {name: summations, type: u8, count: summation_count}
      - {name: demands, type: u8, count: demand_count}
      - packed: lsb_first
        fields:
          - {name: is_maximum, width: 1, type: bool, count: (demand_count + 7) / 8 * 8, doc: "For each demand, and then up to a whole byte."}
      - {name: coincidents, type: u8, count: coincident_count}
      - {name: coincident_demands, type: u8, count: coincident_count, doc: The index of the demand that each goes with.}
  Registers:
    doc: Table 23, the totals and demands.
    fields:
      - {name: demand_resets, type: u8, if: has_reset_count}
      - {name: total, type: RegisterBlock}
      - {name: tiers, type: RegisterBlock, count: tier_count}
  PresentSelection:
    doc: Table 27, the source of each value in table 28.
    fields:
      - {name: demands, type: u8, count: present_demand_count}
      - {name: values, type: u8, count: present_value_count}
  PresentValues:
    doc: Table 28, what the meter measures at this moment.
    fields:
      - {name: demands, type: PresentDemand, count: present_demand_count}
      - {name: values, type: Number, args: {format: number_format1}, count: present_value_count}
  ProfileCounts:
    doc: Table 61, the sizes of tables 62 to 67. Table 60 gives the meter's limits in the same layout.
    fields:
      - {name: memory, type: u32, unit: bytes}
      - bits: u16
        fields:
          - {name: overflow_inhibited_sets, at: 0-3}
          - {name: end_readings, at: 4}
          - {name: end_pulses, at: 5}
          - {name: scaled_sets, at: 6-9}
          - {name: extended_status, at: 10}
          - {name: simple_status, at: 11}
          - {name: end_readings_within_block, at: 12, doc: An end reading counts from the start of its block.}
      - {name: formats, type: u8, doc: The sum of the IntervalFormat codes that the meter can use.}
      - {name: sets, type: ProfileSetCounts, count: ones(profile_sets), doc: One for each set that exists.}
  ProfileControl:
    doc: Table 62, what each set of the load profile records.
    fields:
      - name: set1
        type: ProfileSetControl
        if: profile_sets & 1 != 0
        args: {width: set1_channels, scaled: scaled_sets & 1 != 0}
      - name: set2
        type: ProfileSetControl
        if: profile_sets & 2 != 0
        args: {width: set2_channels, scaled: scaled_sets & 2 != 0}
      - name: set3
        type: ProfileSetControl
        if: profile_sets & 4 != 0
        args: {width: set3_channels, scaled: scaled_sets & 4 != 0}
      - name: set4
        type: ProfileSetControl
        if: profile_sets & 8 != 0
        args: {width: set4_channels, scaled: scaled_sets & 8 != 0}
  ProfileStatus:
    doc: Table 63, how far the load profile is filled.
    fields:
      - {name: sets, type: ProfileSetStatus, count: ones(profile_sets), doc: One for each set that exists.}
  ProfileBlock:
    doc: One block of a load profile. Block k starts at k times its size.
    fields:
      - {name: end, type: ShortTime, if: time_format != none, doc: The end of the newest interval.}
      - {name: channels, type: BlockEnd, count: channel_count}
      - packed: lsb_first
        fields:
          - name: recorded
            width: 1
            type: bool
            count: (interval_count + 7) / 8 * 8 if has_simple_status else 0
            doc: For each interval, and then up to a whole byte. One that was not recorded may hold old data.
      - {name: intervals, type: Interval, count: interval_count}
  ProfileData:
    doc: Table 64, the first set of the load profile. Tables 65 to 67 hold the others.
    fields:
      - {name: blocks, type: ProfileBlock, count: block_count}

vectors:
  - name: table 0
    source: constructed
    message: GeneralConfig
    hex: 03 2b 9a 41434d45 02 00 20 10 02 01 02 01 02 00 03 04 a301 02 0004 a000 02
    value:
      format: {big_endian: true, char_format: 1, time_format: minutes, access_method: 1, bcd_serial: true, int_format: 0, non_integer_formats: 154,
               ni_format1: 10, ni_format2: 9, source_model: 0}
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
    hex: 14 42 00 4143
    value:
      format: {big_endian: false, char_format: 2, time_format: binary, access_method: 0, bcd_serial: false, int_format: 1, non_integer_formats: 0, source_model: 1}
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
  - name: table 3
    source: constructed
    message: ModeStatus
    params: {manufacturer_status_size: 2}
    hex: 05 4929 00 beef
    value:
      {metering: true, test_mode: false, meter_shop_mode: true, factory_mode: false, unprogrammed: true,
       configuration_error: false, self_check_error: false, ram_failure: true, rom_failure: false, memory_failure: false,
       clock_error: true, measurement_error: false, low_battery: true, low_potential: false, demand_overload: false,
       power_failure: true, tamper: false, reverse_rotation: true, manufacturer_status: beef}
    readings:
      - {quantity: low_battery, value: 1, kind: momentary}
      - {quantity: tamper, value: 0, kind: momentary}
      - {quantity: backflow, value: 1, kind: momentary}
      - {quantity: meter_error, channel: unprogrammed, value: 1, kind: momentary}
      - {quantity: meter_error, channel: configuration_error, value: 0, kind: momentary}
      - {quantity: meter_error, channel: self_check_error, value: 0, kind: momentary}
      - {quantity: meter_error, channel: ram_failure, value: 1, kind: momentary}
      - {quantity: meter_error, channel: rom_failure, value: 0, kind: momentary}
      - {quantity: meter_error, channel: memory_failure, value: 0, kind: momentary}
      - {quantity: meter_error, channel: clock_error, value: 1, kind: momentary}
      - {quantity: meter_error, channel: measurement_error, value: 0, kind: momentary}
      - {quantity: meter_error, channel: low_potential, value: 0, kind: momentary}
      - {quantity: meter_error, channel: demand_overload, value: 0, kind: momentary}
      - {quantity: meter_error, channel: power_failure, value: 1, kind: momentary}
      - {quantity: meter_error, channel: test_mode, value: 0, kind: momentary}
  - name: table 5
    source: constructed
    message: DeviceID
    hex: "50554d5020484f55534520342020202020202020"
    value: {id: PUMP HOUSE 4}
  - name: table 5 in BCD
    source: constructed
    message: DeviceID
    params: {bcd_serial: true}
    hex: "00000000009876543210"
    value: {id_digits: "00000000009876543210"}
  - name: table 11
    source: constructed
    message: SourceCounts
    hex: a5 01 02 03 04 05 02 87
    value:
      {power_fail_exclusion: true, reset_exclusion: false, block_demand: true, sliding_demand: false, thermal_demand: false,
       ratio_set1: true, ratio_set2: false, conversion_method: true, units: 1, demand_controls: 2, data_control_size: 3,
       data_controls: 4, constants: 5, constants_kind: 2, sources: 135}
  - name: table 12 with delivered kWh and millivolts
    source: constructed
    message: Units
    params: {unit_count: 2, big_endian: true}
    hex: 00025000 81f43108
    value:
      units:
        - {measure: active_power, time_base: dial, multiplier_code: 2, quadrant1: true, quadrant2: false, quadrant3: false,
           quadrant4: true, net: false, phase: all, harmonic: false, resource: 0, nonstandard: false, exponent: 3}
        - {measure: voltage, time_base: instantaneous, multiplier_code: 6, quadrant1: false, quadrant2: false, quadrant3: false,
           quadrant4: false, net: true, phase: b, harmonic: true, resource: 3, nonstandard: true, exponent: -3}
  - name: table 16
    source: constructed
    message: SourceLinks
    params: {source_count: 2}
    hex: 13 2c
    value:
      sources:
        - {has_unit: true, has_demand_control: true, has_data_control: false, has_constants: false, engineering_units: true,
           constants_pending: false}
        - {has_unit: false, has_demand_control: false, has_data_control: true, has_constants: true, engineering_units: false,
           constants_pending: true}
  - name: table 21
    source: constructed
    message: RegisterCounts
    hex: 56 29 01 02 03 04 05 06 07 88
    value:
      {season: false, demand_times: true, reset_count: true, reset_lock: false, cumulative_demand: true,
       continuous_demand: false, time_remaining: true, self_read_overflow_inhibited: true, self_read_sequence: false,
       daily_self_read: false, weekly_self_read: true, self_read_reset: 2, self_reads: 1, summations: 2, demands: 3,
       coincidents: 4, occurrences: 5, tiers: 6, present_demands: 7, present_values: 136}
  - name: table 22
    source: constructed
    message: RegisterSelection
    params: {summation_count: 2, demand_count: 2, coincident_count: 1}
    hex: 0081 0203 02 04 01
    value:
      {summations: [0, 129], demands: [2, 3], is_maximum: [false, true, false, false, false, false, false, false],
       coincidents: [4], coincident_demands: [1]}
  - name: table 23 with every part
    source: constructed
    message: Registers
    params: {time_format: binary, number_format1: int32, number_format2: int24, has_reset_count: true, has_demand_times: true,
             has_cumulative_demand: true, has_continuous_demand: true, summation_count: 1, demand_count: 1, coincident_count: 1, occurrence_count: 1}
    hex: 07 15cd5b07 18021d0d2d e8030000 d0070000 b80b00 a00f00
    value:
      demand_resets: 7
      total:
        summations: [{stored: {case: Int32, number: 123456789}, value: 123456789}]
        demands:
          - times: [{stored: {case: ShortBinaryTime, calendar: "2024-02-29T13:45:00Z"}, time: "2024-02-29T13:45:00Z"}]
            cumulative: {stored: {case: Int32, number: 1000}, value: 1000}
            continuous: {stored: {case: Int32, number: 2000}, value: 2000}
            values: [{stored: {case: Int24, number: 3000}, value: 3000}]
        coincidents: [{values: [{stored: {case: Int24, number: 4000}, value: 4000}]}]
      tiers: []
  - name: table 23 with a tier and no demands
    source: constructed
    message: Registers
    params: {big_endian: true, number_format1: int24, summation_count: 1, tier_count: 1}
    hex: 010203 000102
    value:
      total: {summations: [{stored: {case: Int24, number: 66051}, value: 66051}], demands: [], coincidents: []}
      tiers: [{summations: [{stored: {case: Int24, number: 258}, value: 258}], demands: [], coincidents: []}]
  - name: table 27
    source: constructed
    message: PresentSelection
    params: {present_demand_count: 1, present_value_count: 2}
    hex: 04 0586
    value: {demands: [4], values: [5, 134]}
  - name: table 28 with a demand
    source: constructed
    message: PresentValues
    params: {time_format: binary, number_format2: int24, has_time_remaining: true, present_demand_count: 1}
    hex: 000e3b 102700
    value:
      demands: [{time_remaining: {stored: {case: BinaryTimeOfDay, hour: 0, minute: 14, second: 59}}, demand: {stored: {case: Int24, number: 10000}, value: 10000}}]
      values: []
  - name: a time of day in BCD
    source: constructed
    message: PresentValues
    params: {time_format: bcd, number_format2: int24, has_time_remaining: true, present_demand_count: 1}
    hex: 001459 102700
    error: unknown
  - name: a number in BCD
    source: constructed
    message: PresentValues
    params: {number_format1: bcd4, present_value_count: 1}
    hex: "00001234"
    error: unknown
  - {name: float64, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: float64},
     hex: "6666666666866dc0", value: {demands: [], values: [{stored: {case: Float64, number: -236.2}, value: -236.2}]}}
  - {name: float32, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: float32, big_endian: true},
     hex: "bdcccccd", value: {demands: [], values: [{stored: {case: Float32, number: -0.1}, value: -0.1}]}}
  - {name: a float that is no number, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: float32},
     hex: "0000c07f", value: {demands: [], values: [{stored: {case: Float32, number: "NaN"}, value: null}]}}
  - {name: text6, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: text6},
     hex: "202d31322e35", value: {demands: [], values: [{stored: {case: Text6, text: " -12.5"}, value: -12.5}]}}
  - {name: text12, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: text12},
     hex: "312e35453320202020202020", value: {demands: [], values: [{stored: {case: Text12, text: "1.5E3       "}, value: 1500}]}}
  - {name: text21, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: text21},
     hex: "363339363138373020202020202020202020202020", value: {demands: [], values: [{stored: {case: Text21, text: "63961870             "}, value: 63961870}]}}
  - {name: blank text, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: text6},
     hex: "202020202020", value: {demands: [], values: [{stored: {case: Text6, text: "      "}, value: null}]}}
  - {name: uint8, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: uint8},
     hex: "f1", value: {demands: [], values: [{stored: {case: Uint8, number: 241}, value: 241}]}}
  - {name: uint16, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: uint16},
     hex: "e2f1", value: {demands: [], values: [{stored: {case: Uint16, number: 61922}, value: 61922}]}}
  - {name: uint32, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: uint32},
     hex: "c4d3e2f1", value: {demands: [], values: [{stored: {case: Uint32, number: 4058174404}, value: 4058174404}]}}
  - {name: int8, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int8},
     hex: "ee", value: {demands: [], values: [{stored: {case: Int8, number: -18}, value: -18}]}}
  - {name: int8 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int8, sign_format: ones_complement, big_endian: true},
     hex: "ed", value: {demands: [], values: [{stored: {case: Int8OnesComplement, number: -18}, value: -18}]}}
  - {name: int8 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int8, sign_format: sign_magnitude},
     hex: "92", value: {demands: [], values: [{stored: {case: Int8SignMagnitude, number: -18}, value: -18}]}}
  - {name: int16, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int16, big_endian: true},
     hex: "edcc", value: {demands: [], values: [{stored: {case: Int16, number: -4660}, value: -4660}]}}
  - {name: int16 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int16, sign_format: ones_complement},
     hex: "cbed", value: {demands: [], values: [{stored: {case: Int16OnesComplement, number: -4660}, value: -4660}]}}
  - {name: int16 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int16, sign_format: sign_magnitude, big_endian: true},
     hex: "9234", value: {demands: [], values: [{stored: {case: Int16SignMagnitude, number: -4660}, value: -4660}]}}
  - {name: int24, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int24},
     hex: "aacbed", value: {demands: [], values: [{stored: {case: Int24, number: -1193046}, value: -1193046}]}}
  - {name: int24 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int24, sign_format: ones_complement, big_endian: true},
     hex: "edcba9", value: {demands: [], values: [{stored: {case: Int24OnesComplement, number: -1193046}, value: -1193046}]}}
  - {name: int24 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int24, sign_format: sign_magnitude},
     hex: "563492", value: {demands: [], values: [{stored: {case: Int24SignMagnitude, number: -1193046}, value: -1193046}]}}
  - {name: int32, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int32, big_endian: true},
     hex: "edcba988", value: {demands: [], values: [{stored: {case: Int32, number: -305419896}, value: -305419896}]}}
  - {name: int32 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int32, sign_format: ones_complement},
     hex: "87a9cbed", value: {demands: [], values: [{stored: {case: Int32OnesComplement, number: -305419896}, value: -305419896}]}}
  - {name: int32 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int32, sign_format: sign_magnitude, big_endian: true},
     hex: "92345678", value: {demands: [], values: [{stored: {case: Int32SignMagnitude, number: -305419896}, value: -305419896}]}}
  - {name: int40, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int40},
     hex: "6687a9cbed", value: {demands: [], values: [{stored: {case: Int40, number: -78187493530}, value: -78187493530}]}}
  - {name: int40 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int40, sign_format: ones_complement, big_endian: true},
     hex: "edcba98765", value: {demands: [], values: [{stored: {case: Int40OnesComplement, number: -78187493530}, value: -78187493530}]}}
  - {name: int40 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int40, sign_format: sign_magnitude},
     hex: "9a78563492", value: {demands: [], values: [{stored: {case: Int40SignMagnitude, number: -78187493530}, value: -78187493530}]}}
  - {name: int48, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int48, big_endian: true},
     hex: "edcba9876544", value: {demands: [], values: [{stored: {case: Int48, number: -20015998343868}, value: -20015998343868}]}}
  - {name: int48 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int48, sign_format: ones_complement},
     hex: "436587a9cbed", value: {demands: [], values: [{stored: {case: Int48OnesComplement, number: -20015998343868}, value: -20015998343868}]}}
  - {name: int48 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int48, sign_format: sign_magnitude, big_endian: true},
     hex: "923456789abc", value: {demands: [], values: [{stored: {case: Int48SignMagnitude, number: -20015998343868}, value: -20015998343868}]}}
  - {name: int64, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int64},
     hex: "446587a9cbedffff", value: {demands: [], values: [{stored: {case: Int64, number: "-20015998343868"}, value: -20015998343868}]}}
  - {name: int64 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int64, sign_format: ones_complement, big_endian: true},
     hex: "ffffedcba9876543", value: {demands: [], values: [{stored: {case: Int64OnesComplement, number: "-20015998343868"}, value: -20015998343868}]}}
  - {name: int64 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int64, sign_format: sign_magnitude},
     hex: "bc9a785634120080", value: {demands: [], values: [{stored: {case: Int64SignMagnitude, number: "-20015998343868"}, value: -20015998343868}]}}
  - {name: fixed32, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: fixed32, big_endian: true},
     hex: "edcba988", value: {demands: [], values: [{stored: {case: Fixed32, number: -30541.9896}, value: -30541.9896}]}}
  - {name: fixed32 ones_complement, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: fixed32, sign_format: ones_complement},
     hex: "87a9cbed", value: {demands: [], values: [{stored: {case: Fixed32OnesComplement, number: -30541.9896}, value: -30541.9896}]}}
  - {name: fixed32 sign_magnitude, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: fixed32, sign_format: sign_magnitude, big_endian: true},
     hex: "92345678", value: {demands: [], values: [{stored: {case: Fixed32SignMagnitude, number: -30541.9896}, value: -30541.9896}]}}
  - {name: minus zero, source: constructed, message: PresentValues, params: {present_value_count: 1, number_format1: int24, sign_format: ones_complement},
     hex: "ffffff", value: {demands: [], values: [{stored: {case: Int24OnesComplement, number: null}, value: 0}]}}
  - name: table 61 with sets 1 and 3
    source: constructed
    message: ProfileCounts
    params: {profile_sets: 5}
    hex: 00000100 5115 42 2800 6000 02 0f 0001 1800 01 3c
    value:
      {memory: 65536, overflow_inhibited_sets: 1, end_readings: true, end_pulses: false, scaled_sets: 5, extended_status: true,
       simple_status: false, end_readings_within_block: true, formats: 66,
       sets: [{blocks: 40, intervals: 96, channels: 2, interval_minutes: 15}, {blocks: 256, intervals: 24, channels: 1, interval_minutes: 60}]}
  - name: table 62 with sets 1 and 3
    source: constructed
    message: ProfileControl
    params: {profile_sets: 5, scaled_sets: 4, set1_channels: 2, set3_channels: 1}
    hex: 010203 000405 02 000607 40 0a00 0301
    value:
      set1:
        channels: [{has_end_reading: true, source: 2, end_reading_source: 3}, {has_end_reading: false, source: 4, end_reading_source: 5}]
        format: uint16
        scalars: []
        divisors: []
      set3: {channels: [{has_end_reading: false, source: 6, end_reading_source: 7}], format: number_format1, scalars: [10], divisors: [259]}
  - name: table 63
    source: constructed
    message: ProfileStatus
    params: {profile_sets: 1, big_endian: true}
    hex: 35 0028 0007 80000001 0003 005f
    value:
      sets:
        - {newest_block_first: true, overflow: false, circular: true, overflow_inhibited: false, newest_interval_first: true,
           recording: true, test_mode: false, valid_blocks: 40, newest_block: 7, newest_sequence: 2147483649, unread_blocks: 3,
           valid_intervals: 95}
  - name: a block with every part
    source: constructed
    message: ProfileBlock
    params: {time_format: bcd, number_format1: int24, interval_format: uint8, channel_count: 2, interval_count: 1,
             has_end_readings: true, has_end_pulses: true, has_simple_status: true, has_extended_status: true}
    hex: 2402291345 e80300 01000080 d00700 02000000 01 5240 0af0
    value:
      end: {stored: {case: ShortBCDTime, calendar: "2024-02-29T13:45:00Z"}, time: "2024-02-29T13:45:00Z"}
      channels:
        - {reading: {stored: {case: Int24, number: 1000}, value: 1000}, pulses: 2147483649}
        - {reading: {stored: {case: Int24, number: 2000}, value: 2000}, pulses: 2}
      recorded: [true, false, false, false, false, false, false, false]
      intervals:
        - status: {first: partial, daylight_saving: true, power_failure: false, clock_set_forward: true, clock_set_back: false, others: [skipped, good]}
          values: [{stored: {case: Uint8, number: 10}, value: 10}, {stored: {case: Uint8, number: 240}, value: 240}]
  - name: table 64 with time in minutes
    source: constructed
    message: ProfileData
    params: {time_format: minutes, interval_format: uint8, channel_count: 1, interval_count: 1, block_count: 1}
    hex: f9acb201 2a
    value:
      blocks:
        - end: {stored: {case: ShortMinutesTime, time: "2024-02-29T13:45:00Z"}, time: "2024-02-29T13:45:00Z"}
          channels: [{}]
          recorded: []
          intervals: [{values: [{stored: {case: Uint8, number: 42}, value: 42}]}]
  - name: table 64 with time in seconds
    source: constructed
    message: ProfileData
    params: {time_format: seconds, interval_format: uint8, channel_count: 1, interval_count: 1, block_count: 1}
    hex: 5c8ae065 2a
    value:
      blocks:
        - end: {stored: {case: SecondsTime, time: "2024-02-29T13:45:00Z"}, time: "2024-02-29T13:45:00Z"}
          channels: [{}]
          recorded: []
          intervals: [{values: [{stored: {case: Uint8, number: 42}, value: 42}]}]
