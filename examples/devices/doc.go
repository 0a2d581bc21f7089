// Package devices has no code. Its folders hold the specs of five meters that
// the spec language was not designed on, and its test decodes the packets that
// others have published for them.
package devices
