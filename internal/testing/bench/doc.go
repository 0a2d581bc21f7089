// Package bench compares generated code with hand-written code and with other
// Go codecs, on the same packets. The script "run" beside it prints the tables of
// docs/performance.md.
package bench
