package bodytrace

import (
	"fmt"
	"math"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/webhookjson"
	"github.com/meterwire/meterwire/outpour"
)

// A valuesForm is one kind of message as BodyTrace parses it.
type valuesForm struct {
	// wrappers are the keys under which its fields may stand.
	wrappers []string
	// marks are the keys that give it away when its fields stand directly in values.
	marks []string
	read  func(fields webhookjson.Object) outpour.Uplink
}

// The final assembly is last, because the others have its keys too.
var valuesForms = []valuesForm{
	{
		wrappers: []string{"waterDailyLog", "dailyLog"},
		marks:    []string{"liters", "padMax", "padMin", "padSubmerged", "comparedAverage", "unknowns", "redFlag"},
		read:     readDailyLog,
	},
	{
		wrappers: []string{"otaReply"},
		marks:    []string{"otaMessageId", "msgNumber"},
		read:     readOTAReply,
	},
	{
		wrappers: []string{"finalAssembly"},
		marks:    []string{"productId"},
		read:     readFinalAssembly,
	},
}

// packetFromValues encodes what BodyTrace has parsed, so that it meets the same
// checks as a packet that came as bytes.
func packetFromValues(body webhookjson.Object) ([]byte, error) {
	message := readValues(body)
	if message == nil {
		return nil, &meterwire.Error{
			Message: "outpour.Uplink", Offset: -1, Err: meterwire.ErrUnknownMessage,
			Reason: "the webhook's values are not a final assembly, daily log, OTA reply or retry",
		}
	}
	return message.MarshalBinary()
}

func readValues(body webhookjson.Object) outpour.Uplink {
	// The document's example of a retry, {"Retry"}, is not JSON. It can stand for
	// a string or for a key.
	if string(body.Value("values").Text()) == "Retry" {
		return &outpour.Retry{}
	}
	values := body.Object("values")
	if values.Value("Retry|retry").Exists() {
		return &outpour.Retry{}
	}
	for _, form := range valuesForms {
		if i := slices.IndexFunc(form.wrappers, values.Has); i >= 0 {
			return form.read(values.Object(form.wrappers[i]))
		}
	}
	for _, form := range valuesForms {
		if slices.ContainsFunc(form.marks, values.Has) {
			return form.read(values)
		}
	}
	return nil
}

func readHeader(fields webhookjson.Object) outpour.Header {
	fields.Require("productId", "gmtSecond", "gmtMinute", "gmtHour", "gmtDay", "gmtMonth", "gmtYear",
		"fwVersionMajor", "fwVersionMinor", "dayCount")
	header := outpour.Header{
		ProductID: fields.Uint8("productId"),
		Time: outpour.HeaderTime{
			Second: fields.Uint8("gmtSecond"), Minute: fields.Uint8("gmtMinute"), Hour: fields.Uint8("gmtHour"),
			Day: fields.Uint8("gmtDay"), Month: fields.Uint8("gmtMonth"), Year: fields.Uint8("gmtYear"),
		},
		FirmwareMajorRaw: fields.Uint8("fwVersionMajor"),
		FirmwareMinorRaw: fields.Uint8("fwVersionMinor"),
		DayCountRaw:      fields.Uint16("dayCount"),
	}
	// As an array, "reserved" is the document's name for the tail of a daily log.
	if fields.Has("reserved") && fields.Value("reserved").Kind() != jsonscan.Array {
		if reserved := fields.Base64("reserved"); len(reserved) == 3 {
			header.StorageWeek, header.DayOrResetFlags, header.Marker[0] = reserved[0], reserved[1], reserved[2]
		} else {
			fields.Fail("reserved", "3 bytes in base64")
		}
	}
	return header
}

func readFinalAssembly(fields webhookjson.Object) outpour.Uplink {
	return &outpour.FinalAssembly{Header: readHeader(fields)}
}

func readOTAReply(fields webhookjson.Object) outpour.Uplink {
	fields.Require("otaMessageId", "msgNumber")
	return &outpour.OTAReply{
		Header:        readHeader(fields),
		Opcode:        outpour.Opcode(fields.Uint8("otaMessageId")),
		MessageNumber: fields.Uint16("msgNumber"),
	}
}

func readDailyLog(fields webhookjson.Object) outpour.Uplink {
	log := &outpour.DailyLog{Header: readHeader(fields)}
	if _, err := (&outpour.CheckIn{Header: log.Header}).MarshalBinary(); err != nil {
		// Another product's log has other fields. Its ID is the fault to report.
		return log
	}
	fields.Require("comparedAverage", "unknowns", "redFlag")
	readCounts(fields, "liters", log.HourlyLitersRaw[:])
	readCounts(fields, "padMax", log.PadMax[:])
	readCounts(fields, "padMin", log.PadMin[:])
	readCounts(fields, "padSubmerged", log.PadSubmerged[:])
	log.ComparedAverage = fields.Uint16("comparedAverage")
	log.Unknowns = fields.Uint16("unknowns")
	switch string(fields.Value("redFlag").Raw()) {
	case "false":
	case "true":
		log.RedFlagRaw = 1
	default:
		log.RedFlagRaw = fields.Uint8("redFlag")
	}
	if tail := fields.Base64("reserved2"); copy(log.Reserved[:], tail) < len(tail) {
		fields.Fail("reserved2", fmt.Sprintf("at most %d bytes in base64", len(log.Reserved)))
	}
	return log
}

// readCounts fills dst.
func readCounts(fields webhookjson.Object, key string, dst []uint16) {
	counts := fields.Value(key)
	ok := counts.Kind() == jsonscan.Array && counts.Len() == len(dst)
	for i, item := 0, counts.First(); ok && item.Exists(); i, item = i+1, item.Next() {
		var count uint64
		count, ok = webhookjson.Whole(item, math.MaxUint16)
		dst[i] = uint16(count)
	}
	if !ok {
		fields.Fail(key, fmt.Sprintf("%d whole numbers from 0 to 65535", len(dst)))
	}
}
