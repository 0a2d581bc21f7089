// Package devices has no code. Its folders hold the specs of twelve meters from
// other vendors, and its tests decode the packets that have been published for them.
package devices
