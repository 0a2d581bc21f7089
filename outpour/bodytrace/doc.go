// Package bodytrace talks to BodyTrace, the service behind the GSM modems of
// Outpour sensors.
//
// [ParseWebhook] reads what BodyTrace posts when a unit has sent a message, and a
// [Client] queues a command for a unit. [ModemStatus] names the modem's own codes.
//
// The package follows the vendor's document and the source of a server that used
// the service. It has not been run against BodyTrace itself.
package bodytrace
