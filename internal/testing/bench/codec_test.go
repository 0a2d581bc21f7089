package bench

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/internal/testing/bench/hand"
	"github.com/meterwire/meterwire/internal/testing/bench/reflected"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/volumeter"
)

// The loops for generated and hand-written code are written out, because an
// indirect call would add to both and bring their ratio closer to one.

func BenchmarkDailyLogDecode(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m := new(outpour.DailyLog); b.Loop(); {
			must(b, m.UnmarshalBinary(dailyLog))
		}
	})
	b.Run("by=hand", func(b *testing.B) {
		for m := new(hand.DailyLog); b.Loop(); {
			must(b, m.UnmarshalBinary(dailyLog))
		}
	})
	peersDecode[reflected.DailyLog](b, dailyLog)
	kaitaiDecode(b, "DailyLog")
}

func BenchmarkDailyLogEncode(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m, buf := decoded[outpour.DailyLog](b, dailyLog), bytes.Clone(dailyLog)[:0]; b.Loop(); {
			_, err := m.AppendBinary(buf)
			must(b, err)
		}
	})
	b.Run("by=hand", func(b *testing.B) {
		for m, buf := decoded[hand.DailyLog](b, dailyLog), bytes.Clone(dailyLog)[:0]; b.Loop(); {
			_, err := m.AppendBinary(buf)
			must(b, err)
		}
	})
	peersEncode[reflected.DailyLog](b, dailyLog)
}

func BenchmarkWaterUsageDecode(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m := new(h2odegree.WaterUsage); b.Loop(); {
			must(b, m.UnmarshalBinary(waterUsage))
		}
	})
	b.Run("by=hand", func(b *testing.B) {
		for m := new(hand.WaterUsage); b.Loop(); {
			must(b, m.UnmarshalBinary(waterUsage))
		}
	})
	peersDecode[reflected.WaterUsage](b, waterUsage)
	kaitaiDecode(b, "WaterUsage")
}

func BenchmarkWaterUsageEncode(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m, buf := decoded[h2odegree.WaterUsage](b, waterUsage), bytes.Clone(waterUsage)[:0]; b.Loop(); {
			_, err := m.AppendBinary(buf)
			must(b, err)
		}
	})
	b.Run("by=hand", func(b *testing.B) {
		for m, buf := decoded[hand.WaterUsage](b, waterUsage), bytes.Clone(waterUsage)[:0]; b.Loop(); {
			_, err := m.AppendBinary(buf)
			must(b, err)
		}
	})
	peersEncode[reflected.WaterUsage](b, waterUsage)
}

func BenchmarkKeepAliveDecode(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m := new(volumeter.KeepAlive); b.Loop(); {
			must(b, m.UnmarshalBinary(keepAlive))
		}
	})
	b.Run("by=hand", func(b *testing.B) {
		for m := new(hand.KeepAlive); b.Loop(); {
			must(b, m.UnmarshalBinary(keepAlive))
		}
	})
	peersDecode[reflected.KeepAlive](b, keepAlive)
	kaitaiDecode(b, "KeepAlive")
}

func BenchmarkKeepAliveEncode(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m, buf := decoded[volumeter.KeepAlive](b, keepAlive), bytes.Clone(keepAlive)[:0]; b.Loop(); {
			_, err := m.AppendBinary(buf)
			must(b, err)
		}
	})
	b.Run("by=hand", func(b *testing.B) {
		for m, buf := decoded[hand.KeepAlive](b, keepAlive), bytes.Clone(keepAlive)[:0]; b.Loop(); {
			_, err := m.AppendBinary(buf)
			must(b, err)
		}
	})
	peersEncode[reflected.KeepAlive](b, keepAlive)
}

func BenchmarkPR7Decode(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m := new(hayen.Notification); b.Loop(); {
			must(b, m.UnmarshalBinary(pr7Frame))
		}
	})
	b.Run("by=hand", func(b *testing.B) {
		for m := new(hand.PR7Frame); b.Loop(); {
			must(b, m.UnmarshalBinary(pr7Frame))
		}
	})
}

func BenchmarkDispatch(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for b.Loop() {
			_, err := outpour.DecodeUplink(dailyLog)
			must(b, err)
		}
	})
}

func BenchmarkDispatchReused(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for d := new(outpour.UplinkDecoder); b.Loop(); {
			_, err := d.Decode(dailyLog)
			must(b, err)
		}
	})
}

// The struct that encoding/json gets is scaled beforehand, outside the loop.
func BenchmarkDailyLogJSON(b *testing.B) {
	b.Run("by=meterwire", func(b *testing.B) {
		for m, buf := decoded[outpour.DailyLog](b, dailyLog), make([]byte, 0, 1024); b.Loop(); {
			_, err := m.AppendJSON(buf)
			must(b, err)
		}
	})
	b.Run("by=stdlib", func(b *testing.B) {
		var buf bytes.Buffer
		for m, encoder := dailyLogJSON(b), json.NewEncoder(&buf); b.Loop(); {
			buf.Reset()
			must(b, encoder.Encode(m))
		}
	})
}
