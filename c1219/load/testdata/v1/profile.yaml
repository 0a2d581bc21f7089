# Every key of a version 1 profile. The numbers are made up.
version: 1
header:
  ids: {request: 0x0140, response: 0x0141, abort: 010}
  id_endian: big
  crc_endian: big
  crc_covers: body
action_types: {nil: 9, program_and_read: 0, compatibility_test: 1, audit_test: 2}
patch_types: {nil: 1, local_time: 0}
table_types: {nil_tbl: 2, std_tbl: 0, mfg_tbl: 1}
result_codes:
  nil: 100
  success: 101
  failure: 102
  operation_decode_failure: 103
  invalid_operation: 104
  time_expire: 105
  compatibility_failure: 106
  audit_failure: 107
  validation_decode_failure: 108
  num_exception_retries_exceeded: 109
  completed_with_operation_level_failure: 110
  c1219req_nvm_access_failure: 111
  c1219rsp_nvm_access_failure: 112
  c1219rsp_buffer_allocation_failure: 113
  dl_resumable_stream_msg_integrity_failure: 114
  dl_resumable_stream_invalid_msg_id: 115
  ul_resumable_stream_start_failure: 116
numbers: {endian: big, signed: true}
