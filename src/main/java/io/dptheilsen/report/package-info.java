/** Internal. Self-contained HTML reports, written from plain values. */
package io.dptheilsen.report;
