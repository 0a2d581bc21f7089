// Package fetch says how much of a command firmware 2.1 fetches from its modem. It
// keeps the command's length in one byte.
package fetch

// UpgradeStart is the size of the opcode, number and key of a firmware upgrade,
// which is all that a unit reads before it starts its bootloader.
const UpgradeStart = 7

// Length returns how many bytes of packet a unit asks for.
func Length(packet []byte) int { return len(packet) % 256 }

// DropsUpgrade reports whether a unit fetches too little of an upgrade to know it.
func DropsUpgrade(packet []byte) bool { return Length(packet) < UpgradeStart }
