// Package mbus decodes the telegrams of wired and wireless M-Bus meters (EN 13757).
//
// [Decode] takes a wired frame, a radio frame or bare application data, and gives
// a [Telegram]: the header, and a [Record] for each data record. Numbers are exact
// decimals in base units such as m3, Wh, W and s. What a meter marks as unset or
// faulty is [Invalid], never a number. [Readings] picks out the measurements.
//
// A [Decoder] also decrypts, and reads the compact frames of a stream. [Frame] and
// [Records] are M-Bus data as a field of a spec.
//
// The package does not talk to a bus or a radio, and does not build telegrams.
package mbus
