package store

import (
	"cmp"
	"context"
	"errors"
	"hash/fnv"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"
)

type postgres struct{}

func openPostgres(ctx context.Context, s *Store, url string) error {
	config, err := pgx.ParseConfig(url)
	if err != nil {
		// pgx quotes the URL, and cannot find the password in every malformed one.
		return errors.New("the URL, a PG variable or a file that they name is not valid: want postgres://USER@HOST:PORT/NAME")
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, 5*time.Second)
	s.engine, s.reads, s.writes = postgres{}, stdlib.OpenDB(*config), stdlib.OpenDB(*config)
	s.writes.SetMaxIdleConns(100) // as many as have called Save at once
	// Collectors that start together take turns to migrate.
	locker, err := lock.NewPostgresSessionLocker(lock.WithLockTimeout(1, 3600))
	if err != nil {
		return err
	}
	return s.migrate(ctx, goose.DialectPostgres, "postgres", goose.WithSessionLocker(locker))
}

func (postgres) time(t time.Time) any { return t.Truncate(time.Microsecond) }

// lock takes its locks in one order, so that writers cannot deadlock. The time-out frees
// those of a collector that has lost its network.
func (postgres) lock(ctx context.Context, tx transaction, devices []string) error {
	keys := make([]int64, len(devices))
	for i, device := range devices {
		hash := fnv.New64a()
		hash.Write([]byte(device))
		keys[i] = int64(hash.Sum64())
	}
	slices.Sort(keys)
	_, err := tx.ExecContext(ctx, `
		SELECT set_config('idle_in_transaction_session_timeout', '30s', true), count(pg_advisory_xact_lock(key))
		FROM unnest($1::bigint[]) AS key`, slices.Compact(keys))
	return err
}

// exec sends all the statements in one round trip.
func (postgres) exec(ctx context.Context, tx transaction, statements []statement) ([]int64, error) {
	changed := make([]int64, len(statements))
	var batch pgx.Batch
	for _, next := range statements {
		batch.Queue(next.sql, next.args...)
	}
	return changed, tx.conn.Raw(func(conn any) error {
		results := conn.(*stdlib.Conn).Conn().SendBatch(ctx, &batch)
		for i := range statements {
			tag, err := results.Exec()
			if err != nil {
				break // Close returns it
			}
			changed[i] = tag.RowsAffected()
		}
		return results.Close()
	})
}
