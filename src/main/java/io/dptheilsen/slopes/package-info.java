/** Internal. Pairs of rows, exact counts of their slopes, and the null law of those counts. */
package io.dptheilsen.slopes;
