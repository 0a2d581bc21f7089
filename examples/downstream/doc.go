// Package flow is the codec that docs/tutorial.md builds, for a made-up water
// meter. It is a module of its own, laid out as yours would be.
package flow
