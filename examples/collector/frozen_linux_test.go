package main

import (
	"testing"
	"time"
)

// testdata/version1 has the databases that the first release made from frozenBodies.
// Never make them anew: every later release must open them as they are.
func frozenBodies() []string {
	return []string{
		uplink(1, 1, time.Hour+123456*time.Microsecond, portRegisters, 100, 200, 50),
		uplink(1, 2, 2*time.Hour, portHours, 7),
		uplink(1, 3, 3*time.Hour, portTotal, 1, 2), // too long
		uplink(2, 1, 4*time.Hour, portTotal, 9),    // not in the fleet
		undatedLog(june1),
	}
}

func frozenFleet(t *testing.T, devices int) string {
	fleet := newFleet(t, devices, "1")
	writeFile(t, fleet, readFile(t, fleet)+"013777007479619,outpour,\n")
	return fleet
}

func TestADatabaseOfVersion1(t *testing.T) {
	const readings = csvHeader + `013777007479619,,hour_23,volume,1000,L,interval,3600,
70b3d57e00000001,2025-06-01T01:00:00Z,,volume,7,L,interval,3600,
70b3d57e00000001,2025-06-01T01:00:00.123456Z,cold,volume,100,L,total,,
70b3d57e00000001,2025-06-01T01:00:00.123456Z,hot,volume,200,L,total,,
70b3d57e00000001,2025-06-01T01:00:00.123456Z,night,volume,50,L,total,,true
`
	onBothDatabases(t, func(t *testing.T, db string) {
		if isPostgres(db) {
			_, err := openSQL(t, db).Exec(readFile(t, "testdata/version1/postgres.sql"))
			check(t, err)
		} else {
			writeFile(t, db, readFile(t, "testdata/version1/sqlite.db"))
		}
		fleet := frozenFleet(t, 2)
		c := startCollector(t, fleet, db)
		equal(t, "readings", c.get(t, "/readings?format=csv"), readings)
		equal(t, "delivered again", c.outcomes(t, frozenBodies()...), "repeated repeated repeated repeated repeated")
		c.post(t, uplink(2, 2, 5*time.Hour, portTotal, 10))
		wantExit(t, 0, "packets=6 undecoded=1", "replay", "-fleet", fleet, "-db", db)
		equal(t, "replayed", c.get(t, "/readings?format=csv"), readings+
			"70b3d57e00000002,2025-06-01T04:00:00Z,,volume,9,L,total,,\n70b3d57e00000002,2025-06-01T05:00:00Z,,volume,10,L,total,,\n")

		query(t, db, "INSERT INTO schema_versions (version_id, is_applied) VALUES (999, true)")
		wantExit(t, 1, "its schema has version 999", "-fleet", fleet, "-db", db, "-listen", "127.0.0.1:0")
	})
}
