package meaning

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// Dates are worked out in whole numbers, so that no target needs a calendar of its own. The
// arithmetic counts years from March, which puts the leap day last.

const (
	secondsPerDay = 86400
	daysPer400    = 146097
	// daysBefore1970 counts from 1 March of the year 0.
	daysBefore1970 = 719468
	// A month is numbered by the months since January of the year 0.
	firstMonth, lastMonth = 12, 9999*12 + 11
)

func quotient(x value, n int64) value { return floor(scaled(x, over(one, rat(n)))) }

func modulo(x value, n int64) value { return remainder(x, integer(n)) }

// daysBefore returns the days from 1 March of the year 0 to 1 March of a year.
func daysBefore(year value) value {
	return add(add(scaled(year, rat(365)), subtract(quotient(year, 4), quotient(year, 100))), quotient(year, 400))
}

// sinceMarch returns the days from 1 March to the start of the month that is some months later.
func sinceMarch(months value) value { return quotient(add(scaled(months, rat(153)), integer(2)), 5) }

// firstDay returns the days from 1970 to the start of a month.
func (b *builder) firstDay(month value) value {
	month = b.keep("month", subtract(month, integer(2)))
	days := add(daysBefore(b.keep("year", quotient(month, 12))), sinceMarch(modulo(month, 12)))
	return b.keep("first_day", subtract(days, integer(daysBefore1970)))
}

// monthOf returns the month that a time is in, and the days of that month that are over.
func (b *builder) monthOf(t value) (month, daysOver value) {
	days := b.keep("days", add(quotient(unixSeconds(t), secondsPerDay), integer(daysBefore1970)))
	// With the leap days taken out, every year has 365.
	inEra := b.keep("day_of_era", modulo(days, daysPer400))
	leapDays := add(subtract(quotient(inEra, 1460), quotient(inEra, 36524)), quotient(inEra, daysPer400-1))
	yearOfEra := quotient(subtract(inEra, leapDays).narrowed(rat(0), rat(daysPer400)), 365).narrowed(rat(0), rat(399))
	year := b.keep("year", add(scaled(quotient(days, daysPer400), rat(400)), yearOfEra))
	inYear := b.keep("day_of_year", subtract(days, daysBefore(year)).narrowed(rat(0), rat(365)))
	months := b.keep("months", quotient(add(scaled(inYear, rat(5)), integer(2)), 153))
	month = add(scaled(year, rat(12)), add(months, integer(2))).narrowed(rat(firstMonth), rat(lastMonth))
	return b.keep("month", month), subtract(inYear, sinceMarch(months)).narrowed(rat(0), rat(30))
}

// span returns the first day of a month and how many days it has. It requires that the month is of the years 1 to 9999.
func (b *builder) span(month value) (first, days value) {
	month = b.keep("month", b.within("month", month, rat(firstMonth), rat(lastMonth)))
	first = b.firstDay(month)
	return first, subtract(b.firstDay(add(month, integer(1))), first).narrowed(rat(28), rat(31))
}

func (b *builder) midnight(day value) value {
	return b.shift(timeAt(0), scaled(day, rat(secondsPerDay)))
}

func (s scope) date(f *syntax.Formula) value {
	year, month := s.wholeNumber(f.Args[0]), s.within("month", s.wholeNumber(f.Args[1]), one, rat(12))
	day := s.keep("day", s.within("day", s.wholeNumber(f.Args[2]), one, rat(31)))
	first, days := s.span(add(scaled(year, rat(12)), subtract(month, integer(1))))
	s.require(compare(day, model.Le, days))
	return s.midnight(add(first, subtract(day, integer(1))))
}

func (s scope) partOfDate(f *syntax.Formula) value {
	month, daysOver := s.monthOf(s.as(timeKind, f.Args[0]))
	switch f.Name {
	case "year":
		return quotient(month, 12)
	case "month":
		return add(modulo(month, 12), integer(1))
	}
	return add(daysOver, integer(1))
}

func isMonths(f *syntax.Formula) bool {
	return f.Form == syntax.CallForm && f.Name == "months" && len(f.Args) == 1
}

func (s scope) strayMonths(f *syntax.Formula) value {
	panic(s.failf(f.Pos, `months differ in length, so they stand only as in "time + months(n)", "time - months(n)" and "floor(time, months(1))"`))
}

// monthsAfter returns the same time of day some months later, on the last day of a month that is too short.
func (b *builder) monthsAfter(t, n value) value {
	t = b.keep("time", t)
	month, daysOver := b.monthOf(t)
	daysOver = b.keep("days_over", daysOver)
	first, days := b.span(add(month, n))
	last := b.keep("last_day", subtract(days, integer(1)))
	day := add(first, b.either("day", compare(daysOver, model.Le, last), daysOver, last))
	return b.shift(t, scaled(subtract(day, quotient(unixSeconds(t), secondsPerDay)), rat(secondsPerDay)))
}

// startOfMonths lowers floor(t, months(n)).
func (s scope) startOfMonths(f *syntax.Formula, t value) value {
	n := s.wholeNumber(f.Args[1].Args[0])
	if f.Name != "floor" || !n.isConstant() || n.low.Sign() <= 0 || !over(rat(12), n.low).IsInt() {
		panic(s.failf(f.Pos, "only floor takes months, and then 1, 2, 3, 4, 6 or 12 of them"))
	}
	month, _ := s.monthOf(t)
	return s.midnight(s.firstDay(s.rounded("floor", month, n.low)))
}
