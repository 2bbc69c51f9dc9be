package io.dptheilsen.fit;

import io.dptheilsen.mechanism.DrawKey;
import io.dptheilsen.slopes.Rows;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * What a {@link Summary} kept of one group. <b>Not private.</b> A draw's randomness is keyed by all
 * of it, so by every role that a row has.
 *
 * @param size its usable rows, kept or summed
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Sample(long size, Rows rows, long[] sums) {
  /** For a draw that reads only the number of rows. */
  public static Sample ofSize(long size) {
    return new Sample(size, Rows.NONE, new long[0]);
  }

  public RandomGenerator stream(DrawKey key, byte[] label) {
    long[] all = Arrays.copyOf(sums, sums.length + 1);
    all[sums.length] = size;
    return key.streamFor(label, all, rows);
  }
}
