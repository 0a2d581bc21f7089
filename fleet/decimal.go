package fleet

import (
	"errors"
	"regexp"
	"strings"

	"github.com/meterwire/meterwire/internal/text/sheet"
)

var (
	// A comma before "2=" sets two channels apart.
	commaNumber = regexp.MustCompile(`\d+,\d+(\s*=)?`)
	thousands   = regexp.MustCompile(`(^|[^\d.])[1-9]\d{0,2}\.000($|\D)`)
)

// decimalPoints turns the decimal commas in a cell such as "1=10 2=0,5" into points.
func decimalPoints(cell string, separator rune) (_ string, err error) {
	// Where cells are set apart by semicolons, a point often groups digits.
	if separator == ';' && strings.Contains(cell, ".000") && thousands.MatchString(cell) {
		return "", errors.New("the point before 000 may mark decimals or thousands: write the number without it")
	}
	if !strings.Contains(cell, ",") || mayBeKey(cell) {
		return cell, nil
	}
	cell = commaNumber.ReplaceAllStringFunc(cell, func(number string) string {
		number, fault := sheet.Decimal(number)
		err = errors.Join(err, fault)
		return number
	})
	if err != nil {
		return "", err
	}
	return cell, nil
}
