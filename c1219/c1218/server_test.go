package c1218_test

import (
	"bytes"
	"io"
	"testing"
	"testing/synctest"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

const logon = "50 0000 20202020202020202020"

// rawClient talks to a server byte for byte.
type rawClient struct {
	*testing.T
	line                *wireEnd
	toggle, meterToggle bool
}

func runRawClient(t *testing.T, test func(*rawClient)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		clientEnd, meterEnd := newWire()
		serve(t, meterEnd, meterEnd, newMeter(t, meter.Format{}), c1218.ServerOptions{PacketSize: 256, Packets: 2})
		test(&rawClient{T: t, line: clientEnd})
	})
}

func (c *rawClient) send(data string) { _, _ = io.WriteString(c.line, data) }

// expect checks all that the server has sent since the last call.
func (c *rawClient) expect(want string) {
	c.Helper()
	synctest.Wait()
	var got []byte
	for len(c.line.in) > 0 {
		got = append(got, <-c.line.in...)
	}
	if !bytes.Equal(got, []byte(want)) {
		c.Fatalf("the server sent %x, want %x", got, want)
	}
}

func (c *rawClient) ask(request, response string) {
	c.Helper()
	c.send(encode(c1218.Packet{Toggle: c.toggle, Data: unhex(request)}))
	c.expect(ack + encode(c1218.Packet{Toggle: c.meterToggle, Data: unhex(response)}))
	c.send(ack)
	c.toggle, c.meterToggle = !c.toggle, !c.meterToggle
}

func TestServerStatesAndServices(t *testing.T) {
	runRawClient(t, func(c *rawClient) {
		for _, step := range [][2]string{
			{"30 0801", "0a"}, {logon, "0a"}, {"70 05", "0a"}, {"21", "00"},
			{"20", "00 00 01 00 00"}, {"20", "0a"}, {"30 0801", "0a"}, {"52", "0a"},
			{"60 0008 01", "01"}, {"62 0400 80 08 06", "00 0100 02 06"},
			{logon, "00"}, {"60 0400 80", "0a"},
			{"30 0801", "00 0004 41414141 fc"},
			{"3f 0801 000001 0002", "00 0002 4141 7e"},
			{"3f 0801 000003 0000", "00 0001 41 bf"},
			{"30 0803", "04"}, {"30 1801", "05"},
			{"40 0801 0001 42 00", "01"}, {"30 08", "01"}, {"", "01"}, {"31 0801 0000 0001", "02"},
			{"52", "00"}, {"30 0801", "0a"}, {logon, "00"}, {"21", "00"}, {logon, "0a"},
		} {
			c.ask(step[0], step[1])
		}
	})
}

func TestServerIdleTimeOutAndWait(t *testing.T) {
	runRawClient(t, func(c *rawClient) {
		c.ask("20", "00 00 01 00 00")
		c.ask("70 3c", "00")
		time.Sleep(59 * time.Second)
		c.ask(logon, "00")
		time.Sleep(7 * time.Second)
		c.ask("52", "0a")
	})
}

func TestServerResendsAndDropsDuplicates(t *testing.T) {
	runRawClient(t, func(c *rawClient) {
		ident, identity := encode(c1218.Packet{Data: unhex("20")}), encode(c1218.Packet{Data: unhex("00 00 01 00 00")})
		c.send(damage(ident))
		time.Sleep(time.Second)
		c.expect(nak)
		c.send(ident)
		c.expect(ack + identity)
		c.send(ident)
		c.expect(ack)
		c.send(nak)
		c.expect(identity)
		time.Sleep(time.Minute)
		c.expect(identity + identity)
	})
}
