package main

import (
	"bytes"
	"database/sql"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// patience is long, because a test waits it out only when it fails.
const patience = 2 * time.Minute

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for start := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			tb.Fatalf("gave up waiting for %s", what)
		}
	}
}

// program also looks where Debian keeps servers.
func program(tb testing.TB, name string) string {
	tb.Helper()
	for _, pattern := range []string{"/usr/lib/postgresql/*/bin/", "/usr/sbin/"} {
		if found, _ := filepath.Glob(pattern + name); len(found) > 0 {
			return found[len(found)-1]
		}
	}
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("METERWIRE_CI") != "" {
		tb.Fatalf("%s is not installed", name)
	} else if err != nil {
		tb.Skipf("%s is not installed", name)
	}
	return path
}

// process is a program that does not outlive the tests.
type process struct {
	cmd  *exec.Cmd
	done chan struct{}
	mu   sync.Mutex
	log  bytes.Buffer
}

func startProcess(tb testing.TB, cmd *exec.Cmd) *process {
	tb.Helper()
	p := &process{cmd: cmd, done: make(chan struct{})}
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Pdeathsig = syscall.SIGQUIT
	cmd.Stdout, cmd.Stderr = p, p
	check(tb, cmd.Start())
	go func() {
		defer close(p.done)
		_ = cmd.Wait() // ProcessState has the result
	}()
	return p
}

func (p *process) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.log.Write(text)
}

func (p *process) output() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.log.String()
}

func (p *process) ended() bool {
	select {
	case <-p.done:
		return true
	default:
		return false
	}
}

// await waits until the process has printed text.
func (p *process) await(tb testing.TB, text string) {
	tb.Helper()
	eventually(tb, strconv.Quote(text), func() bool {
		ended, printed := p.ended(), strings.Contains(p.output(), text)
		if ended && !printed {
			tb.Fatalf("%s ended without printing %q:\n%s", p.cmd.Path, text, p.output())
		}
		return printed
	})
}

// stop returns the exit status.
func (p *process) stop(signal syscall.Signal) int {
	_ = p.cmd.Process.Signal(signal) // it may have ended
	select {
	case <-p.done:
	case <-time.After(patience):
		_ = p.cmd.Process.Kill()
		<-p.done
	}
	return p.cmd.ProcessState.ExitCode()
}

// server is an outside program with a folder and a loopback port, which it keeps across restarts.
type server struct {
	*process
	dir  string
	port int
	// owner is set under root, which PostgreSQL refuses to run as.
	owner *syscall.Credential
}

func newServer(tb testing.TB) *server {
	tb.Helper()
	dir, err := os.MkdirTemp("", "collector-test-")
	check(tb, err)
	s := &server{dir: dir, port: freePort(tb)}
	if os.Geteuid() == 0 {
		nobody, err := user.Lookup("nobody")
		check(tb, err)
		uid, _ := strconv.Atoi(nobody.Uid)
		gid, _ := strconv.Atoi(nobody.Gid)
		check(tb, os.Chown(dir, uid, gid))
		s.owner = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	}
	return s
}

var portsTaken atomic.Int32

// freePort stays below the ports that the kernel hands out, so that no outgoing
// connection takes a server's port while it restarts.
func freePort(tb testing.TB) int {
	for range 100 {
		port := 20000 + (os.Getpid()*100+int(portsTaken.Add(1)))%12000
		if listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port)); err == nil {
			check(tb, listener.Close())
			return port
		}
	}
	tb.Fatal("no free port")
	return 0
}

func (s *server) run(tb testing.TB, name string, args ...string) *process {
	tb.Helper()
	cmd := exec.Command(program(tb, name), args...)
	cmd.Dir, cmd.Env, cmd.SysProcAttr = s.dir, []string{"LC_ALL=C"}, &syscall.SysProcAttr{Credential: s.owner}
	return startProcess(tb, cmd)
}

func (s *server) remove() {
	if s.process != nil {
		s.stop(syscall.SIGQUIT)
	}
	os.RemoveAll(s.dir)
}

type postgresServer struct {
	*server
	databases atomic.Int32
}

// newPostgres leaves it to the caller to remove the server.
func newPostgres(tb testing.TB) *postgresServer {
	tb.Helper()
	program(tb, "initdb")
	pg := &postgresServer{server: newServer(tb)}
	initdb := pg.run(tb, "initdb", "-D", "data", "-U", "test", "-A", "trust", "-E", "UTF8", "--no-sync")
	initdb.await(tb, "Success")
	<-initdb.done
	pg.start(tb)
	return pg
}

func (pg *postgresServer) start(tb testing.TB) {
	tb.Helper()
	pg.process = pg.run(tb, "postgres", "-D", "data", "-h", "127.0.0.1", "-p", strconv.Itoa(pg.port), "-k", "", "-c", "timezone=UTC")
	pg.await(tb, "ready to accept connections")
}

func (pg *postgresServer) url(database string) string {
	return fmt.Sprintf("postgres://test@127.0.0.1:%d/%s?sslmode=disable", pg.port, database)
}

func (pg *postgresServer) newDatabase(tb testing.TB) string {
	tb.Helper()
	name := fmt.Sprint("test", pg.databases.Add(1))
	db := openSQL(tb, pg.url("postgres"))
	_, err := db.Exec("CREATE DATABASE " + name)
	check(tb, err)
	check(tb, db.Close())
	return pg.url(name)
}

// shared is the PostgreSQL of the tests that do not stop it.
var shared struct {
	sync.Mutex
	*postgresServer
}

func newSQLiteFile(tb testing.TB) string { return filepath.Join(tb.TempDir(), "readings.db") }

func newPostgresDatabase(tb testing.TB) string {
	shared.Lock()
	defer shared.Unlock()
	if shared.postgresServer == nil {
		shared.postgresServer = newPostgres(tb)
	}
	return shared.newDatabase(tb)
}

// onBothDatabases gives the test a value for -db.
func onBothDatabases(t *testing.T, test func(t *testing.T, db string)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) { test(t, newSQLiteFile(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, newPostgresDatabase(t)) })
}

func isPostgres(db string) bool { return strings.HasPrefix(db, "postgres://") }

func openSQL(tb testing.TB, name string) *sql.DB {
	tb.Helper()
	driver := "pgx"
	if !isPostgres(name) {
		driver, name = "sqlite", name+"?_busy_timeout=60000"
	}
	db, err := sql.Open(driver, name)
	check(tb, err)
	tb.Cleanup(func() { db.Close() })
	return db
}

// query returns a line for each row, with spaces between the columns.
func query(tb testing.TB, name, text string) string {
	tb.Helper()
	db := openSQL(tb, name)
	defer db.Close()
	rows, err := db.Query(text)
	check(tb, err)
	defer rows.Close()
	columns, err := rows.Columns()
	check(tb, err)
	var lines []string
	for rows.Next() {
		cells, into := make([]any, len(columns)), make([]any, len(columns))
		for i := range cells {
			into[i] = &cells[i]
		}
		check(tb, rows.Scan(into...))
		for i, cell := range cells {
			if day, ok := cell.(time.Time); ok {
				cells[i] = day.UTC().Format(time.DateOnly)
			}
		}
		lines = append(lines, strings.TrimSuffix(fmt.Sprintln(cells...), "\n"))
	}
	check(tb, rows.Err())
	return strings.Join(lines, "\n")
}

type mosquittoServer struct{ *server }

// newMosquitto returns a broker, not yet started, with the settings that the manual asks for.
func newMosquitto(tb testing.TB, settings string) mosquittoServer {
	tb.Helper()
	program(tb, "mosquitto")
	m := mosquittoServer{newServer(tb)}
	tb.Cleanup(m.remove)
	writeFile(tb, filepath.Join(m.dir, "mosquitto.conf"),
		fmt.Sprintf("%slistener %d 127.0.0.1\n%s\n", manualBlock(tb, "# mosquitto.conf"), m.port, settings))
	return m
}

func (m mosquittoServer) start(tb testing.TB) {
	tb.Helper()
	m.process = m.run(tb, "mosquitto", "-c", "mosquitto.conf")
	m.await(tb, " running")
}

func (m mosquittoServer) url() string { return fmt.Sprint("mqtt://127.0.0.1:", m.port) }
