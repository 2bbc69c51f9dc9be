/** Internal. The command line: its commands and flags are stable, its classes are not. */
package io.dptheilsen.cli;
