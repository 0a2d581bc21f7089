// Package store keeps packets and their readings in SQLite or PostgreSQL, each once.
package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"github.com/pressly/goose/v3"
)

//go:embed migrations
var migrations embed.FS

// maxQueries is how many pages of readings are fetched at once.
const maxQueries = 4

// Store is an open database. It is safe for concurrent use, also by several processes.
type Store struct {
	engine engine
	// Reads have their own connections, so that they never keep a packet waiting.
	writes, reads *sql.DB
	queries       chan struct{}
}

// engine is what differs between the databases. The SQL is the same for both.
type engine interface {
	// time returns the argument that stands for t.
	time(t time.Time) any
	// lock keeps other writers from these devices until the transaction ends.
	lock(ctx context.Context, tx transaction, devices []string) error
	// exec runs statements in order, and returns how many rows each changed.
	exec(ctx context.Context, tx transaction, statements []statement) ([]int64, error)
}

type statement struct {
	sql  string
	args []any
}

type transaction struct {
	*sql.Tx
	conn *sql.Conn
}

// Open opens a PostgreSQL URL or a SQLite file, and brings its schema up to date.
func Open(ctx context.Context, name string) (*Store, error) {
	open := openSQLite
	if strings.HasPrefix(name, "postgres://") || strings.HasPrefix(name, "postgresql://") {
		open = openPostgres
	} else if name == "" || strings.Contains(name, "://") || strings.Contains(name, "password=") {
		return nil, errors.New("database: want a file name, or a URL that starts with postgres://")
	}
	s := &Store{queries: make(chan struct{}, maxQueries)}
	if err := open(ctx, s, name); err != nil {
		s.Close()
		return nil, fmt.Errorf("database: %w", err)
	}
	// One more than queries can take is left for Ping.
	s.reads.SetMaxOpenConns(maxQueries + 1)
	s.reads.SetMaxIdleConns(maxQueries + 1)
	return s, nil
}

func (s *Store) migrate(ctx context.Context, dialect goose.Dialect, folder string, options ...goose.ProviderOption) error {
	files, err := fs.Sub(migrations, "migrations/"+folder)
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, s.reads, files, append(options, goose.WithTableName("schema_versions"))...)
	if err != nil {
		return err
	}
	if _, err := provider.Up(ctx); err != nil {
		return err
	}
	have, want, err := provider.GetVersions(ctx)
	if err == nil && have > want {
		return fmt.Errorf("its schema has version %d, and this collector knows only up to %d: run a newer collector", have, want)
	}
	return err
}

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.reads.PingContext(ctx) }

// Close closes the connections. All that was saved is already on disk.
func (s *Store) Close() {
	for _, db := range []*sql.DB{s.reads, s.writes} {
		if db != nil {
			db.Close()
		}
	}
}

// write runs work in a transaction that alone may write to these devices. So what work
// finds there stays true until the commit, however many collectors share the database.
func (s *Store) write(ctx context.Context, devices []string, work func(transaction) error) error {
	conn, err := s.writes.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	// A stricter level would hide what the last holder of the locks committed.
	tx, err := conn.BeginTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted})
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // it does nothing after a commit
	if err := s.engine.lock(ctx, transaction{tx, conn}, devices); err != nil {
		return err
	}
	if err := work(transaction{tx, conn}); err != nil {
		return err
	}
	return tx.Commit()
}

// timeColumn scans a time from either database. NULL is the zero time.
type timeColumn struct{ into *time.Time }

func (c timeColumn) Scan(value any) (err error) {
	switch value := value.(type) {
	case nil:
		*c.into = time.Time{}
	case time.Time:
		*c.into = value.UTC()
	case string:
		*c.into, err = time.Parse(time.RFC3339Nano, value)
	default:
		err = fmt.Errorf("a %T is not a time", value)
	}
	return err
}
