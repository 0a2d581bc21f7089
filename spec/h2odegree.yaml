# yaml-language-server: $schema=schema.json
meterwire: 1
package: h2odegree
doc: H2O Degree's L54120 water meter and L542xx pulse meters, on LoRaWAN.
endian: big

enums:
  Stack:
    doc: The version of the radio's Microchip LoRaWAN stack.
    3: v1_0_3
    5: v1_0_5
  MACState:
    doc: What the radio is doing. Only stack 1.0.5 has the class C states.
    0: idle
    1: transmitting
    2: before_rx1
    3: rx1_open
    4: between_rx1_and_rx2
    5: rx2_open
    6: retransmission_delay
    7: abp_delay
    8: class_c_rx2_first
    9: class_c_rx2_second

params:
  liters_per_pulse_1: {type: decimal, range: 1e-38..3.4e38, doc: "The worth of a pulse on channel 1. Without it, the channel reads as pulses."}
  liters_per_pulse_2: {type: decimal, range: 1e-38..3.4e38, doc: The same for channel 2.}

structs:
  PulseStatus:
    doc: Bytes 2 to 6 of a pulse meter's health message.
    fields:
      - name: mac
        doc: The radio's status word, whose layout depends on the stack.
        switch: stack
        cases:
          v1_0_3: MACStatus103
          v1_0_5: MACStatus105
        default: MACStatusRaw
      - bits: u8
        fields:
          - {name: stack, at: 1-3, enum: Stack}
          - {name: firmware_major, at: 4-6, doc: Too narrow for versions from 8 on.}

  MACStatus103:
    doc: The radio's status word under stack 1.0.3.
    fields:
      - bits: u32
        fields:
          - {name: joined, at: 0}
          - {name: state, at: 1-3, enum: MACState}
          - {name: automatic_reply, at: 4}
          - {name: adr, at: 5, go_name: ADR, doc: Whether the adaptive data rate is on.}
          - {name: silenced, at: 6}
          - {name: paused, at: 7}
          - {name: rx_done, at: 8}
          - {name: link_check, at: 9}
          - {name: channels_updated, at: 10}
          - {name: output_power_updated, at: 11}
          - {name: nb_rep_updated, at: 12}
          - {name: prescaler_updated, at: 13}
          - {name: rx2_parameters_updated, at: 14}
          - {name: rx_timing_updated, at: 15}
          - {name: rejoin_needed, at: 16}

  MACStatus105:
    doc: The radio's status word under stack 1.0.5.
    fields:
      - bits: u32
        fields:
          - {name: state, at: 0-3, enum: MACState}
          - {name: joined, at: 4}
          - {name: automatic_reply, at: 5}
          - {name: adr, at: 6, go_name: ADR, doc: Whether the adaptive data rate is on.}
          - {name: silenced, at: 7}
          - {name: paused, at: 8}
          - {name: rx_done, at: 9}
          - {name: link_check, at: 10}
          - {name: channels_updated, at: 11}
          - {name: output_power_updated, at: 12}
          - {name: nb_rep_updated, at: 13}
          - {name: prescaler_updated, at: 14}
          - {name: rx2_parameters_updated, at: 15}
          - {name: rx_timing_updated, at: 16}
          - {name: rejoin_needed, at: 17}
          - {name: multicast, at: 18}

  MACStatusRaw:
    doc: The radio's status word under a stack whose layout is not known.
    fields:
      - {name: word, type: u32}

messages:
  EarlyWaterUsage:
    doc: The running totals of a water meter with firmware before 0.6.
    direction: uplink
    ports: [210, 211]
    fields:
      - {name: gallons, type: u40, scale: 1/256, unit: US gal}
      - {name: flow_events, type: u16}
      - {name: flow_minutes, type: u16, unit: min}
      - {name: transmit_attempts, type: u16}
      - {name: liters, value: gallons, unit: L, hidden: true, doc: The running total.}
    readings:
      - {quantity: volume, kind: total, value: liters}
      - {quantity: flow_events, kind: total, value: flow_events}
      - {quantity: flow_time, kind: total, value: flow_minutes}

  WaterUsage:
    doc: The running totals of a water meter with firmware 0.6 or later.
    direction: uplink
    ports: [212, 213]
    fields:
      - {name: gallons, type: u40, scale: 1/256, unit: US gal}
      - {name: flow_events, type: u16}
      - {name: flow_minutes, type: u16, unit: min}
      - {name: battery_mv, type: u16, unit: mV}
      - {name: liters, value: gallons, unit: L, hidden: true, doc: The running total.}
    readings:
      - {quantity: volume, kind: total, value: liters}
      - {quantity: flow_events, kind: total, value: flow_events}
      - {quantity: flow_time, kind: total, value: flow_minutes}
      - {quantity: battery_voltage, value: battery_mv}

  WaterHealth:
    doc: A water meter's diagnostics, sent once in 23 transmissions.
    direction: uplink
    ports: [52]
    fields:
      - name: hardware
        bits: u8
        fields:
          - {name: main_board_missing, at: 0}
          - {name: no_network_key, at: 2, doc: The meter got no network key when it joined.}
          - {name: aggressive_transmit, at: 3}
          - {name: second_board_missing, at: 4}
          - {name: deep_sleep, at: 5}
      - name: water
        bits: u8
        fields:
          - {name: no_flow, at: 0, doc: No water has flowed for 30 days.}
          - {name: continuous_flow, at: 3, doc: Water has flowed for 5 hours without a break.}
          - {name: intermittent_flow, at: 4, doc: Water has flowed on and off for 24 hours.}
          - {name: low_flow, at: 5, doc: Water has trickled for an hour.}
      - {name: temperature_f, type: u8, unit: °F}
      - {name: reset_code, type: u8}
      - name: battery_raw
        doc: Millivolts if 1000 or more. Below that, hundredths of a volt above 2 V.
        type: u16
      - name: status
        bits: u8
        fields:
          - {name: power_up, at: 0, doc: The meter has just started.}
          - {name: firmware_minor, at: 1-3}
          - {name: firmware_major, at: 4-6}
          - {name: magnet, at: 7, doc: A magnet triggered this packet.}
      - {name: reset_count, type: u16}
      - {name: transmit_attempts, type: u16}
      - name: battery_mv
        doc: Meters are taken to send it in either form, though the vendor documents only the second.
        value: battery_raw if battery_raw >= 1000 else 2000 + 10 * battery_raw
        unit: mV
        hidden: true
    readings:
      - {quantity: temperature, value: temperature_f}
      - {quantity: battery_voltage, value: battery_mv}
      - {quantity: leak, channel: continuous_flow, value: water.continuous_flow}
      - {quantity: leak, channel: intermittent_flow, value: water.intermittent_flow}
      - {quantity: leak, channel: low_flow, value: water.low_flow}
      - {quantity: no_flow, channel: no_flow, value: water.no_flow}
      - {quantity: sensor_fault, channel: main_board_missing, value: hardware.main_board_missing}

  PulseCounts:
    doc: The running counts of a pulse meter's two inputs.
    direction: uplink
    ports: [140, 141, 142, 145, 150, 151, 152, 155, 170, 171, 172, 175]
    fields:
      - {name: channel1, type: u32, unit: pulses}
      - {name: channel2, type: u32, unit: pulses}
      - {name: battery_mv, type: u8, scale: 10, offset: 2000, unit: mV}
      - {name: transmit_attempts, type: u16}
    readings:
      - {quantity: volume, kind: total, channel: "1", value: channel1 * liters_per_pulse_1, unit: L}
      - {quantity: pulses, kind: total, channel: "1", value: channel1, if: not present(liters_per_pulse_1)}
      - {quantity: volume, kind: total, channel: "2", value: channel2 * liters_per_pulse_2, unit: L}
      - {quantity: pulses, kind: total, channel: "2", value: channel2, if: not present(liters_per_pulse_2)}
      - {quantity: battery_voltage, value: battery_mv}

  EarlyPulseHealth:
    doc: The diagnostics of a pulse meter with firmware before 8.
    direction: uplink
    ports: [51]
    fields:
      - {type: reserved, size: 2}
      - {name: status, type: PulseStatus}
      - {name: reset_count, type: u16}
      - {name: transmit_attempts, type: u16}

  PulseHealth:
    doc: The diagnostics of a pulse meter with firmware 8 or later.
    direction: uplink
    ports: [53]
    fields:
      - {name: firmware_major, type: u8}
      - {name: firmware_minor, type: u8}
      - {name: status, type: PulseStatus}
      - {name: reset_count, type: u16}
      - {name: transmit_attempts, type: u16}

vectors:
  - name: water usage
    source: vendor document
    message: WaterUsage
    port: 212
    hex: 00008d14 3f 24e2 44e8 0e22
    value: {gallons: 36116.24609375, flow_events: 9442, flow_minutes: 17640, battery_mv: 3618}
    readings:
      - {quantity: volume, value: 136714.8635571252, unit: L, kind: total}
      - {quantity: flow_events, value: 9442, kind: total}
      - {quantity: flow_time, value: 1058400, unit: s, kind: total}
      - {quantity: battery_voltage, value: 3.618, unit: V, kind: momentary}
  - name: water usage with top bits set
    source: constructed
    message: WaterUsage
    port: 213
    hex: 81828384 85 9192 a1a2 b1b2
    value: {gallons: 2172814212.51953125, flow_events: 37266, flow_minutes: 41378, battery_mv: 45490}
  - name: early water usage with top bits set
    source: constructed
    message: EarlyWaterUsage
    port: 210
    hex: c1c2c3c4 c5 d1d2 e1e2 f1f2
    value: {gallons: 3250766788.76953125, flow_events: 53714, flow_minutes: 57826, transmit_attempts: 61938}
  - name: smallest step of gallons
    source: constructed
    message: EarlyWaterUsage
    port: 211
    hex: 00000000 01 0002 0003 0004
    value: {gallons: 0.00390625, flow_events: 2, flow_minutes: 3, transmit_attempts: 4}
    readings:
      - {quantity: volume, value: 0.01478676478125, unit: L, kind: total}
      - {quantity: flow_events, value: 2, kind: total}
      - {quantity: flow_time, value: 180, unit: s, kind: total}
  - name: water usage cut short
    source: constructed
    message: WaterUsage
    hex: 00008d14 3f 24e2 44e8 0e
    error: short
    field: battery_mv
  - name: water usage with a byte too many
    source: constructed
    message: WaterUsage
    hex: 00008d14 3f 24e2 44e8 0e22 00
    error: trailing
  - name: gallons between two steps
    source: constructed
    message: WaterUsage
    value: {gallons: 36116.2, flow_events: 0, flow_minutes: 0, battery_mv: 0}
    error: range
    field: gallons
  # In each run of vectors, every bit of a bitmap is set in a different choice of them, so no two can be swapped.
  - name: water health, alternate bits
    source: constructed
    message: WaterHealth
    hex: 55 55 91 a2 b1b2 55 c3c4 d5d6
    value:
      hardware:
        {main_board_missing: true, no_network_key: true, aggressive_transmit: false, second_board_missing: true,
         deep_sleep: false, reserved_bits: 64}
      water: {no_flow: true, continuous_flow: false, intermittent_flow: true, low_flow: false, reserved_bits: 68}
      temperature_f: 145
      reset_code: 162
      battery_raw: 45490
      status: {power_up: true, firmware_minor: 2, firmware_major: 5, magnet: false}
      reset_count: 50116
      transmit_attempts: 54742
  - name: water health, pairs of bits
    source: constructed
    message: WaterHealth
    hex: 33 33 91 a2 0e22 33 c3c4 d5d6
    value:
      hardware:
        {main_board_missing: true, no_network_key: false, aggressive_transmit: false, second_board_missing: true,
         deep_sleep: true, reserved_bits: 2}
      water: {no_flow: true, continuous_flow: false, intermittent_flow: true, low_flow: true, reserved_bits: 2}
      temperature_f: 145
      reset_code: 162
      battery_raw: 3618
      status: {power_up: true, firmware_minor: 1, firmware_major: 3, magnet: false}
      reset_count: 50116
      transmit_attempts: 54742
    readings:
      - {quantity: temperature, value: 565/9, unit: °C, kind: momentary}
      - {quantity: battery_voltage, value: 3.618, unit: V, kind: momentary}
      - {channel: continuous_flow, quantity: leak, value: 0, kind: momentary}
      - {channel: intermittent_flow, quantity: leak, value: 1, kind: momentary}
      - {channel: low_flow, quantity: leak, value: 1, kind: momentary}
      - {channel: no_flow, quantity: no_flow, value: 1, kind: momentary}
      - {channel: main_board_missing, quantity: sensor_fault, value: 1, kind: momentary}
  - name: water health, low nibbles
    source: constructed
    message: WaterHealth
    hex: 0f 0f 91 a2 00a1 0f c3c4 d5d6
    value:
      hardware:
        {main_board_missing: true, no_network_key: true, aggressive_transmit: true, second_board_missing: false,
         deep_sleep: false, reserved_bits: 2}
      water: {no_flow: true, continuous_flow: true, intermittent_flow: false, low_flow: false, reserved_bits: 6}
      temperature_f: 145
      reset_code: 162
      battery_raw: 161
      status: {power_up: true, firmware_minor: 7, firmware_major: 0, magnet: false}
      reset_count: 50116
      transmit_attempts: 54742
    readings:
      - {quantity: temperature, value: 565/9, unit: °C, kind: momentary}
      - {quantity: battery_voltage, value: 3.61, unit: V, kind: momentary}
      - {channel: continuous_flow, quantity: leak, value: 1, kind: momentary}
      - {channel: intermittent_flow, quantity: leak, value: 0, kind: momentary}
      - {channel: low_flow, quantity: leak, value: 0, kind: momentary}
      - {channel: no_flow, quantity: no_flow, value: 1, kind: momentary}
      - {channel: main_board_missing, quantity: sensor_fault, value: 1, kind: momentary}
  - name: water health, high nibbles
    source: constructed
    message: WaterHealth
    hex: f0 f0 91 a2 03e8 f0 c3c4 d5d6
    value:
      hardware:
        {main_board_missing: false, no_network_key: false, aggressive_transmit: false, second_board_missing: true,
         deep_sleep: true, reserved_bits: 192}
      water: {no_flow: false, continuous_flow: false, intermittent_flow: true, low_flow: true, reserved_bits: 192}
      temperature_f: 145
      reset_code: 162
      battery_raw: 1000
      status: {power_up: false, firmware_minor: 0, firmware_major: 7, magnet: true}
      reset_count: 50116
      transmit_attempts: 54742
  - name: stack 1.0.3, alternate bits
    source: constructed
    message: EarlyPulseHealth
    hex: e1f2 00015555 66 8192 a3b4
    value:
      reserved: e1f2
      status:
        mac:
          {case: MACStatus103, joined: true, state: before_rx1, automatic_reply: true, adr: false, silenced: true,
           paused: false, rx_done: true, link_check: false, channels_updated: true, output_power_updated: false,
           nb_rep_updated: true, prescaler_updated: false, rx2_parameters_updated: true, rx_timing_updated: false,
           rejoin_needed: true}
        stack: v1_0_3
        firmware_major: 6
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.3, pairs of bits
    source: constructed
    message: EarlyPulseHealth
    hex: e1f2 00033333 66 8192 a3b4
    value:
      reserved: e1f2
      status:
        mac:
          {case: MACStatus103, joined: true, state: transmitting, automatic_reply: true, adr: true, silenced: false,
           paused: false, rx_done: true, link_check: true, channels_updated: false, output_power_updated: false,
           nb_rep_updated: true, prescaler_updated: true, rx2_parameters_updated: false, rx_timing_updated: false,
           rejoin_needed: true, reserved_bits: 131072}
        stack: v1_0_3
        firmware_major: 6
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.3, nibbles
    source: constructed
    message: EarlyPulseHealth
    hex: e1f2 00070f0f 66 8192 a3b4
    value:
      reserved: e1f2
      status:
        mac:
          {case: MACStatus103, joined: true, state: abp_delay, automatic_reply: false, adr: false, silenced: false,
           paused: false, rx_done: true, link_check: true, channels_updated: true, output_power_updated: true,
           nb_rep_updated: false, prescaler_updated: false, rx2_parameters_updated: false, rx_timing_updated: false,
           rejoin_needed: true, reserved_bits: 393216}
        stack: v1_0_3
        firmware_major: 6
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.3, bytes
    source: constructed
    message: EarlyPulseHealth
    hex: e1f2 000700ff 66 8192 a3b4
    value:
      reserved: e1f2
      status:
        mac:
          {case: MACStatus103, joined: true, state: abp_delay, automatic_reply: true, adr: true, silenced: true,
           paused: true, rx_done: false, link_check: false, channels_updated: false, output_power_updated: false,
           nb_rep_updated: false, prescaler_updated: false, rx2_parameters_updated: false, rx_timing_updated: false,
           rejoin_needed: true, reserved_bits: 393216}
        stack: v1_0_3
        firmware_major: 6
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.3, high half
    source: constructed
    message: EarlyPulseHealth
    hex: e1f2 ffff0008 66 8192 a3b4
    value:
      reserved: e1f2
      status:
        mac:
          {case: MACStatus103, joined: false, state: between_rx1_and_rx2, automatic_reply: false, adr: false,
           silenced: false, paused: false, rx_done: false, link_check: false, channels_updated: false,
           output_power_updated: false, nb_rep_updated: false, prescaler_updated: false, rx2_parameters_updated: false,
           rx_timing_updated: false, rejoin_needed: true, reserved_bits: 4294836224}
        stack: v1_0_3
        firmware_major: 6
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.5, alternate bits
    source: constructed
    message: PulseHealth
    hex: 8c 9d 00055555 4a 8192 a3b4
    value:
      firmware_major: 140
      firmware_minor: 157
      status:
        mac:
          {case: MACStatus105, state: rx2_open, joined: true, automatic_reply: false, adr: true, silenced: false,
           paused: true, rx_done: false, link_check: true, channels_updated: false, output_power_updated: true,
           nb_rep_updated: false, prescaler_updated: true, rx2_parameters_updated: false, rx_timing_updated: true,
           rejoin_needed: false, multicast: true}
        stack: v1_0_5
        firmware_major: 4
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.5, pairs of bits
    source: constructed
    message: PulseHealth
    hex: 8c 9d 00033333 4a 8192 a3b4
    value:
      firmware_major: 140
      firmware_minor: 157
      status:
        mac:
          {case: MACStatus105, state: rx1_open, joined: true, automatic_reply: true, adr: false, silenced: false,
           paused: true, rx_done: true, link_check: false, channels_updated: false, output_power_updated: true,
           nb_rep_updated: true, prescaler_updated: false, rx2_parameters_updated: false, rx_timing_updated: true,
           rejoin_needed: true, multicast: false}
        stack: v1_0_5
        firmware_major: 4
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.5, nibbles
    source: constructed
    message: PulseHealth
    hex: 8c 9d 00070f0f 4a 8192 a3b4
    value:
      firmware_major: 140
      firmware_minor: 157
      status:
        mac:
          {case: MACStatus105, state: 15, joined: false, automatic_reply: false, adr: false, silenced: false,
           paused: true, rx_done: true, link_check: true, channels_updated: true, output_power_updated: false,
           nb_rep_updated: false, prescaler_updated: false, rx2_parameters_updated: false, rx_timing_updated: true,
           rejoin_needed: true, multicast: true}
        stack: v1_0_5
        firmware_major: 4
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.5, bytes
    source: constructed
    message: PulseHealth
    hex: 8c 9d 000700ff 4a 8192 a3b4
    value:
      firmware_major: 140
      firmware_minor: 157
      status:
        mac:
          {case: MACStatus105, state: 15, joined: true, automatic_reply: true, adr: true, silenced: true,
           paused: false, rx_done: false, link_check: false, channels_updated: false, output_power_updated: false,
           nb_rep_updated: false, prescaler_updated: false, rx2_parameters_updated: false, rx_timing_updated: true,
           rejoin_needed: true, multicast: true}
        stack: v1_0_5
        firmware_major: 4
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack 1.0.5, high half
    source: constructed
    message: PulseHealth
    hex: 8c 9d ffff0008 4a 8192 a3b4
    value:
      firmware_major: 140
      firmware_minor: 157
      status:
        mac:
          {case: MACStatus105, state: class_c_rx2_first, joined: false, automatic_reply: false, adr: false,
           silenced: false, paused: false, rx_done: false, link_check: false, channels_updated: false,
           output_power_updated: false, nb_rep_updated: false, prescaler_updated: false, rx2_parameters_updated: false,
           rx_timing_updated: true, rejoin_needed: true, multicast: true, reserved_bits: 4294443008}
        stack: v1_0_5
        firmware_major: 4
      reset_count: 33170
      transmit_attempts: 41908
  - name: stack code 7
    source: constructed
    message: PulseHealth
    hex: 0c 01 c1d2e3f4 ff 0002 0003
    value:
      firmware_major: 12
      firmware_minor: 1
      status: {mac: {case: MACStatusRaw, word: 3251823604}, stack: 7, firmware_major: 7, reserved_bits: 129}
      reset_count: 2
      transmit_attempts: 3
  - name: status word of another stack
    source: constructed
    message: PulseHealth
    value:
      firmware_major: 12
      firmware_minor: 1
      status: {mac: {case: MACStatusRaw, word: 1}, stack: v1_0_5, firmware_major: 4}
      reset_count: 2
      transmit_attempts: 3
    error: range
  - name: pulse counts with top bits set
    source: constructed
    message: PulseCounts
    port: 140
    hex: 81828384 91929394 a5 b1b2
    value: {channel1: 2172814212, channel2: 2442302356, battery_mv: 3650, transmit_attempts: 45490}
  - name: pulse counts at the lowest voltage
    source: constructed
    message: PulseCounts
    port: 175
    hex: 00000001 00000002 00 0003
    value: {channel1: 1, channel2: 2, battery_mv: 2000, transmit_attempts: 3}
  - name: voltage above what the byte holds
    source: constructed
    message: PulseCounts
    value: {channel1: 1, channel2: 2, battery_mv: 4560, transmit_attempts: 3}
    error: range
    field: battery_mv
  - name: unknown port
    source: constructed
    direction: uplink
    port: 143
    hex: 00000001 00000002 00 0003
    error: unknown
    field: port
  - name: pulse counts with a factor for channel 1
    source: constructed
    message: PulseCounts
    hex: 00000003 00000007 a3 0001
    params: {liters_per_pulse_1: 0.1}
    value: {channel1: 3, channel2: 7, battery_mv: 3630, transmit_attempts: 1}
    readings:
      - {channel: "1", quantity: volume, value: 0.3, unit: L, kind: total}
      - {channel: "2", quantity: pulses, value: 7, kind: total}
      - {quantity: battery_voltage, value: 3.63, unit: V, kind: momentary}
  - name: pulse counts with a factor for channel 2
    source: constructed
    message: PulseCounts
    hex: 00000003 00000007 a3 0001
    params: {liters_per_pulse_2: 0.1}
    value: {channel1: 3, channel2: 7, battery_mv: 3630, transmit_attempts: 1}
    readings:
      - {channel: "1", quantity: pulses, value: 3, kind: total}
      - {channel: "2", quantity: volume, value: 0.7, unit: L, kind: total}
      - {quantity: battery_voltage, value: 3.63, unit: V, kind: momentary}
