package c1218

import (
	"fmt"
	"io"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
)

// tracer describes traffic, a line for each event. It never shows a
// message's bytes: besides the security request, tables, procedure
// parameters and damaged packets can all hold a password.
type tracer struct{ w io.Writer }

type direction string

const (
	sent     direction = ">"
	received direction = "<"
)

func (t tracer) printf(format string, args ...any) {
	if t.w != nil {
		fmt.Fprintf(t.w, format+"\n", args...)
	}
}

func (t tracer) frame(dir direction, kind frameKind) {
	switch kind {
	case frameNone, framePacket:
	case frameACK:
		t.printf("  %s ACK", dir)
	case frameNAK:
		t.printf("  %s NAK", dir)
	case frameGarbage:
		t.printf("  %s garbage", dir)
	}
}

func (t tracer) packet(dir direction, p *Packet, again bool) {
	toggle, note := 0, ""
	if p.Toggle {
		toggle = 1
	}
	if again {
		note = " (again)"
	}
	t.printf("  %s packet toggle=%d sequence=%d length=%d%s", dir, toggle, p.Sequence, len(p.Data), note)
}

func (t tracer) request(dir direction, request meterwire.Message) {
	switch r := request.(type) {
	case *psem.Read:
		t.printf("%s read %v", dir, tableOf(r.Table))
	case *psem.ReadPartial:
		t.printf("%s read %v offset=%d length=%d", dir, tableOf(r.Table), r.Offset, r.Count)
	case *psem.Write:
		t.printf("%s write %v length=%d", dir, tableOf(r.Table), len(r.Contents.Data))
	case *psem.WritePartial:
		t.printf("%s write %v offset=%d length=%d", dir, tableOf(r.Table), r.Offset, len(r.Contents.Data))
	case *psem.Negotiate:
		t.printf("%s negotiate size=%d packets=%d", dir, r.PacketSize, r.Packets)
	default:
		t.printf("%s %s", dir, strings.ToLower(request.MessageName()))
	}
}

func (t tracer) response(dir direction, code psem.Code) { t.printf("%s %v", dir, code) }
