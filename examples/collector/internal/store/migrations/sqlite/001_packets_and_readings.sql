-- +goose Up
-- Times are text of one width, such as 2025-06-01T08:00:00.000000Z, so that they sort.
CREATE TABLE packets (
    id               INTEGER PRIMARY KEY,
    device           TEXT NOT NULL,
    received_at      TEXT NOT NULL,
    time_from_server INTEGER NOT NULL,
    server           TEXT NOT NULL,
    port             INTEGER NOT NULL,
    counter          INTEGER,
    payload          BLOB NOT NULL,
    reading_count    INTEGER NOT NULL,
    reason           TEXT
);

CREATE INDEX packets_by_device ON packets (device, received_at);

CREATE TABLE readings (
    device           TEXT NOT NULL,
    filed_at         TEXT NOT NULL,
    quantity         TEXT NOT NULL,
    channel          TEXT NOT NULL,
    kind             TEXT NOT NULL,
    interval_seconds REAL NOT NULL,
    auxiliary        INTEGER NOT NULL,
    time             TEXT,
    value            REAL NOT NULL,
    unit             TEXT NOT NULL,
    received_at      TEXT NOT NULL,
    PRIMARY KEY (device, filed_at, quantity, channel, kind, interval_seconds, auxiliary)
) WITHOUT ROWID;
