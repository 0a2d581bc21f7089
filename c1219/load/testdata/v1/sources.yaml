# Frozen: every release must load this file with the same meaning. Do not edit it.
version: 1
sources:
  summation_0: {unit: kWh, channel: forward}
  source_3: {multiplier: 1.8}
  present_value_7:
    unit: mV
    channel: phase_a
    multiplier: 010
