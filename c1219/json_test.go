package c1219_test

import (
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
)

// everyFieldJSON goes with everyField.
var everyFieldJSON = []string{
	`{"corr_id":1,"start_time":"1979-02-10T00:20:20Z","expiry_time":"2015-05-28T02:03:52Z","num_retries":4,"rsp_verbosity_type":"max","retry_delay":6,` +
		`"operations":[{"action":"patch","action_type":"audit_test","patch_type":"local_time","table_type":"mfg_tbl","table_num":5,"is_full":false,` +
		`"offset":0,"max_length":8,"delay_msec":300,"hex_bit_field_mask":10,"hex_bit_field_value":11,"table_data":"6162",` +
		`"validation":{"is_not":false,"number":"2","range_lower":"-1","range_upper":"4","hex_string_compare":"006b","hex_bit_field_mask":7,"bit_field_value":8}},` +
		`{"action":"set_time"}]}`,
	`{"corr_id":1,"start_time":"1970-01-01T00:02:08Z","rsp_verbosity_type":"min","results":[{"action":"delay","action_type":"compatibility_test",` +
		`"patch_type":"nil","table_type":"std_tbl","table_num":5,"is_full":false,"offset":0,"max_length":8,"c1218_result_code":9,` +
		`"c1219_procedure_result_code":10,"c1219_procedure_resp_rcd":"63","table_data":"6162"}],` +
		`"result_code":"audit_failure","end_time":"1970-01-01T00:05:00Z","num_retries_used":23}`,
	`{"corr_id":0}`,
}

func TestJSONForm(t *testing.T) {
	for i, tc := range everyField {
		m, back := fromText(fresh(tc.empty), tc.text), fromText(fresh(tc.empty), tc.text)
		if got, err := m.MarshalJSON(); err != nil || string(got) != everyFieldJSON[i] {
			t.Errorf("got  %s, %v\nwant %s", got, err, everyFieldJSON[i])
		}
		if err := back.UnmarshalJSON([]byte(everyFieldJSON[i])); err != nil || !proto.Equal(back, m) {
			t.Errorf("read %v, %v", back, err)
		}
	}
}

func TestJSONSpellings(t *testing.T) {
	var got c1219.Request
	err := got.UnmarshalJSON([]byte(`{"corr_id": 1.0e2, "start_time": "1970-01-01T01:00:05+01:00", "expiry_time": 9,
		"operations": [{"action": 2, "table_type": 77, "table_data": "aBCd", "validation": {"number": -9223372036854775808}}]}`))
	want := fromText(new(c1219.Request), `corrId: 100 startTime: 5 expiryTime: 9
		operations {action: C1219_ACTION_WRITE tableType: 77 tableData: "\xab\xcd" validation {number: -9223372036854775808}}`)
	if err != nil || !proto.Equal(&got, want) {
		t.Errorf("got %v, %v", &got, err)
	}
}

func TestBadJSONNamesTheFieldAndChangesNothing(t *testing.T) {
	for _, tc := range []struct {
		text string
		kind error
		want string
	}{
		{`[]`, meterwire.ErrJSON, "c1219.Request: want an object"},
		{`{} {}`, meterwire.ErrJSON, "c1219.Request"},
		{`{"corrId":1}`, meterwire.ErrJSON, "corrId: unknown key"},
		{`{"corr_id":1,"corr_id":2}`, meterwire.ErrJSON, "corr_id"},
		{`{"corr_id":null}`, meterwire.ErrJSON, "corr_id"},
		{`{"corr_id":4294967296}`, meterwire.ErrRange, "corr_id"},
		{`{"start_time":"1969-12-31T23:59:59Z"}`, meterwire.ErrRange, "start_time"},
		{`{"start_time":"2027-01-01T00:00:00.5Z"}`, meterwire.ErrRange, "start_time"},
		{`{"operations":[{"table_num":4294967297}]}`, meterwire.ErrRange, "operations[0].table_num"},
		{`{"operations":[{"table_type":4294967297}]}`, meterwire.ErrRange, "operations[0].table_type"},
		{`{"operations":[{"action":4294967297}]}`, meterwire.ErrRange, "operations[0].action"},
		{`{"operations":{}}`, meterwire.ErrJSON, "operations"},
		{`{"operations":[{},{"offset":1.5}]}`, meterwire.ErrRange, "operations[1].offset"},
		{`{"operations":[{"table_type":"std"}]}`, meterwire.ErrRange, "nil_tbl, std_tbl, mfg_tbl"},
		{`{"operations":[{"table_type":-2}]}`, meterwire.ErrRange, "operations[0].table_type: -2 is negative"},
		{`{"operations":[{"validation":{"hex_string_compare":"abc"}}]}`, meterwire.ErrJSON, "operations[0].validation.hex_string_compare"},
		{`{"unknown_fields":"38"}`, meterwire.ErrRange, "not a list of protobuf fields"},
		{`{"operations":[{"unknown_fields":"2002"}]}`, meterwire.ErrRange, "field 4 is table_type"},
	} {
		request := program(c1219.SetTime())
		wantError(t, request.UnmarshalJSON([]byte(tc.text)), tc.kind, tc.want)
		if !proto.Equal(request, program(c1219.SetTime())) {
			t.Errorf("%s left %v", tc.text, request)
		}
	}
}
