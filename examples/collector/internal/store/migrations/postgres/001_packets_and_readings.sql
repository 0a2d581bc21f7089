-- +goose Up
CREATE TABLE packets (
    id               bigint GENERATED ALWAYS AS IDENTITY,
    device           text COLLATE "C" NOT NULL,
    received_at      timestamptz NOT NULL,
    time_from_server boolean NOT NULL,
    server           text NOT NULL,
    port             smallint NOT NULL,
    counter          bigint,
    payload          bytea NOT NULL,
    reading_count    integer NOT NULL,
    reason           text,
    PRIMARY KEY (device, received_at, id)
);

CREATE TABLE readings (
    device           text COLLATE "C" NOT NULL,
    filed_at         timestamptz NOT NULL,
    quantity         text COLLATE "C" NOT NULL,
    channel          text COLLATE "C" NOT NULL,
    kind             text COLLATE "C" NOT NULL,
    interval_seconds double precision NOT NULL,
    auxiliary        boolean NOT NULL,
    time             timestamptz,
    value            double precision NOT NULL,
    unit             text NOT NULL,
    received_at      timestamptz NOT NULL,
    PRIMARY KEY (device, filed_at, quantity, channel, kind, interval_seconds, auxiliary)
);
