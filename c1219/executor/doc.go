// Package executor runs C12.19 programs on a meter, as a radio endpoint does.
//
// An [Executor] turns one request into its response. An [Endpoint] adds what a
// long-lived device needs: it takes encoded messages or fragments, holds one pending
// request, and carries on after a restart from what it kept in a [Store].
//
// Both follow the vendor's design document. Neither has been compared with the
// vendor's firmware; docs/c1219.md lists the choices made where the document is silent.
package executor
