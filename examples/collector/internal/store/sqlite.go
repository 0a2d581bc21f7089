package store

import (
	"context"
	"database/sql"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"github.com/pressly/goose/v3"
	_ "modernc.org/sqlite" // registers the driver
)

// With synchronous=FULL, a commit returns only when it is on disk. Each packet changes
// pages of its own, so small pages and rare checkpoints write the least.
const sqliteOptions = "_busy_timeout=5000&_journal_mode=WAL&_synchronous=FULL&_txlock=immediate" +
	"&_pragma=page_size(2048)&_pragma=wal_autocheckpoint(16000)"

type sqlite struct{ prepared map[string]*sql.Stmt }

func openSQLite(ctx context.Context, s *Store, path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: sqliteOptions}
	if s.reads, err = sql.Open("sqlite", address.String()); err != nil {
		return err
	}
	if err := s.migrate(ctx, goose.DialectSQLite3, "sqlite"); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if s.writes, err = sql.Open("sqlite", address.String()+"&_pragma=cache_size(-8000)"); err != nil {
		return err
	}
	s.writes.SetMaxOpenConns(1)
	engine := sqlite{map[string]*sql.Stmt{}}
	for _, text := range []string{insertPacket, insertReading, insertInterval, updatePacket, deleteReadings} {
		if engine.prepared[text], err = s.writes.PrepareContext(ctx, text); err != nil {
			return err
		}
	}
	s.engine = engine
	return nil
}

func (sqlite) time(t time.Time) any { return t.UTC().Format("2006-01-02T15:04:05.000000Z") }

// lock has nothing to do, because each transaction begins by locking the whole file.
func (sqlite) lock(context.Context, transaction, []string) error { return nil }

func (e sqlite) exec(_ context.Context, tx transaction, statements []statement) ([]int64, error) {
	changed := make([]int64, len(statements))
	bound := map[string]*sql.Stmt{}
	for i, next := range statements {
		if bound[next.sql] == nil {
			bound[next.sql] = tx.Stmt(e.prepared[next.sql])
			defer bound[next.sql].Close()
		}
		// A context would cost a goroutine for each statement, and tx already ends with it.
		result, err := bound[next.sql].Exec(next.args...)
		if err != nil {
			return nil, err
		}
		if changed[i], err = result.RowsAffected(); err != nil {
			return nil, err
		}
	}
	return changed, nil
}
