// Package browser drives the page of "meterwire view" in headless Chromium. It is a module of
// its own, so that users do not download a browser's driver.
//
// The script check-scripts beside it checks the page's code with TypeScript and ESLint.
package browser
