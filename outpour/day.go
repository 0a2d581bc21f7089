package outpour

import "time"

// stampLead is how early a log is stamped: a unit writes the header in the last
// second of the day before.
const stampLead = time.Second

// logFormatDate is when the vendor laid down this form of log. A unit whose storage
// seems to be older has a clock that still counts from its boot at 2015-01-01.
var logFormatDate = time.Date(2015, time.April, 12, 0, 0, 0, 0, time.UTC)

// Start returns when the log's day began, which is one second after the time in
// its header. ok is false if the header is erased, or was written before the unit's
// clock was set, as that of the first log after a boot always is.
func (m *DailyLog) Start() (start time.Time, ok bool) {
	stamp, ok := m.Header.Time.Time()
	if !ok || stamp.AddDate(0, 0, -m.storageDays()).Before(logFormatDate) {
		return time.Time{}, false
	}
	return stamp.Add(stampLead), true
}

// storageDays is the number of days from the unit's boot or alignment to this log.
func (m *DailyLog) storageDays() int {
	return 7*int(m.Header.StorageWeek) + int(m.Header.DayOrResetFlags)
}
