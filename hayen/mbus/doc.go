// Package mbus decodes the answers of wired M-Bus meters (EN 13757-3).
//
// [Decode] takes a long frame or bare application data and gives a [Telegram]:
// the header, and a [Record] for each data record. Numbers are exact decimals in
// base units such as m3, Wh, W and s. What a meter marks as unset or faulty is
// [Invalid], never a number. [Readings] picks out the current measurements.
//
// The package does not talk to a bus, build telegrams or decrypt them.
package mbus
