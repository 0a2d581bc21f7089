package outpour

import "time"

// stampLead is how early a log is stamped: a unit writes the header in the last
// second of the day before.
const stampLead = time.Second

// storageDays is the number of days from the unit's boot or alignment to this log.
func (m *DailyLog) storageDays() int {
	return 7*int(m.Header.StorageWeek) + int(m.Header.DayOrResetFlags)
}
